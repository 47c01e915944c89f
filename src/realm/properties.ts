import { defineProperty } from "./intrinsics.js";

/**
 * Defines a property as built-ins do: never enumerable. Returns false if the target refuses.
 * The descriptor has no prototype, or a later `Object.prototype.get` would become part of it.
 */
export const defineHidden = (
  target: object,
  key: PropertyKey,
  value: unknown,
  writable = true,
  configurable = true,
): boolean =>
  defineProperty(target, key, {
    __proto__: null,
    value,
    writable,
    enumerable: false,
    configurable,
  } as PropertyDescriptor);
