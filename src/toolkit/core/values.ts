import { isObject } from "../../realm/is-object.js";

export const hasMethod = (value: unknown, key: PropertyKey): boolean =>
  isObject(value) && typeof value[key] === "function";

/**
 * A real promise, of any realm. An animation or a query builder may have a `then`, and is none. Its
 * `then` is not even read.
 */
export const isPromise = (value: unknown): value is Promise<unknown> =>
  isObject(value) &&
  (value instanceof Promise || value[Symbol.toStringTag] === "Promise") &&
  hasMethod(value, "then");

export const ignore = (): void => {};
