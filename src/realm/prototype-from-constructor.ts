import { getPrototypeOf } from "./intrinsics.js";

/**
 * GetPrototypeFromConstructor, given the object that `new` has already made from `newTarget`.
 * Where `newTarget.prototype` is not an object, a built-in falls back to its own prototype. The
 * engine falls back to `Object.prototype`, except that Hermes V1 keeps a `null`.
 */
export const getPrototypeFromConstructor = (
  created: object,
  newTarget: { prototype: unknown },
  builtin: { prototype: object },
): object => {
  const prototype = getPrototypeOf(created);
  return !prototype || (prototype === getPrototypeOf({}) && prototype !== newTarget.prototype)
    ? builtin.prototype
    : prototype;
};
