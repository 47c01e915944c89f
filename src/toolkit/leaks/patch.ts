import type { Method } from "../../operations/records.js";
import { defineHidden } from "../../realm/properties.js";
import { asyncDispose, dispose, rivalOf } from "../../realm/symbols.js";

/**
 * Every key that a disposer may be called by: ours, the one that compiled code uses, and the name.
 */
export const disposerKeys = (): PropertyKey[] => [
  ...new Set([
    dispose,
    asyncDispose,
    rivalOf("dispose"),
    rivalOf("asyncDispose"),
    "dispose",
    "disposeAsync",
  ]),
];

/** What was under each key of a target, if it was the target's own, and the wrapper now there. */
export type Patches = Map<PropertyKey, [before: PropertyDescriptor | undefined, wrapper: Method]>;

/**
 * Wraps those of `keys` that are methods of `target`, and notes it in `patches`. Aliases stay
 * one function. Returns false if the target refuses.
 */
export const patch = (
  patches: Patches,
  target: object,
  keys: PropertyKey[],
  wrap: (original: Method) => Method,
): boolean => {
  const wrappers = new Map<unknown, Method>();
  return keys.every((key) => {
    const original: unknown = Reflect.get(target, key);
    if (typeof original !== "function") return true;
    const wrapper = wrappers.get(original) ?? wrap(original as Method);
    wrappers.set(original, wrapper);
    defineHidden(wrapper, "name", original.name, false);
    defineHidden(wrapper, "length", original.length, false);
    const before = Reflect.getOwnPropertyDescriptor(target, key);
    patches.set(key, [before, wrapper]);
    return Reflect.defineProperty(target, key, {
      value: wrapper,
      writable: true,
      enumerable: !!before?.enumerable,
      configurable: before?.configurable ?? true,
    });
  });
};

/** Puts the methods back. One that someone has replaced since then stays. */
export const unpatch = (patches: Patches, target: object): void => {
  for (const [key, [before, wrapper]] of patches) {
    if (Reflect.get(target, key) !== wrapper) continue;
    if (before) Reflect.defineProperty(target, key, before);
    else Reflect.deleteProperty(target, key);
  }
};
