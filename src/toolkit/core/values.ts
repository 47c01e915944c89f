export const isObject = (value: unknown): value is Record<PropertyKey, unknown> =>
  Object(value) === value;

export const hasMethod = (value: unknown, key: PropertyKey): boolean =>
  isObject(value) && typeof value[key] === "function";

export const ignore = (): void => {};
