import { getPrototypeOf } from "./intrinsics.js";

/**
 * GetPrototypeFromConstructor, given the object that `new` has already made from `newTarget`.
 * Where `newTarget.prototype` is no object, the engine falls back to `Object.prototype`,
 * but a built-in falls back to its own prototype.
 */
export const getPrototypeFromConstructor = (
  created: object,
  newTarget: { prototype: unknown },
  builtin: { prototype: object },
): object | null => {
  const prototype = getPrototypeOf(created);
  return prototype === getPrototypeOf({}) && prototype !== newTarget.prototype
    ? builtin.prototype
    : prototype;
};
