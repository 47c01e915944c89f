import { requireCallable } from "../../operations/checks.js";

/** `forEach` as Set and Map have it. */
export const forEachEntry = <Key, T, Container extends { entries(): Iterable<[Key, T]> }>(
  container: Container,
  callback: (resource: T, key: Key, container: Container) => void,
  thisArg: unknown,
): void => {
  requireCallable(callback, "forEach", "callback");
  for (const [key, resource] of container.entries())
    callback.call(thisArg, resource, key, container);
};
