import { fail } from "../../operations/checks.js";
import { hasMethod } from "../core/values.js";

type Target = Record<string, (...args: unknown[]) => unknown>;

/**
 * How a target takes a listener. Without `remove`, `add` returns an object that has that method.
 */
export interface Protocol {
  readonly add: string;
  readonly remove?: string;
}

export const EVENT_TARGET: Protocol = { add: "addEventListener", remove: "removeEventListener" };

const PROTOCOLS: Protocol[] = [
  EVENT_TARGET,
  { add: "on", remove: "off" },
  { add: "addListener", remove: "removeListener" },
  // React Native's.
  { add: "addListener" },
  { add: "addEventListener" },
];

/** The protocol that reaches this type of event on the target. */
export const protocolOf = (target: object, type: string | symbol): Protocol => {
  const [first, second] = PROTOCOLS.filter(
    ({ add, remove = add }) => hasMethod(target, add) && hasMethod(target, remove),
  );
  // An emitter that imitates an EventTarget, as the `ws` package does, gives events only for the
  // types that have an `on…` property.
  const isImitation =
    first === EVENT_TARGET &&
    hasMethod(target, "emit") &&
    !hasMethod(target, "dispatchEvent") &&
    !(typeof type === "string" && `on${type}` in target);
  const protocol = isImitation && second.remove ? second : first;
  return protocol ?? fail("listen", "target is no EventTarget or emitter");
};

/** Adds a listener, and returns the function that removes it. `args` go to both calls. */
export const subscribe = (target: object, protocol: Protocol, args: unknown[]): (() => unknown) => {
  const { add, remove } = protocol;
  const result = (target as Target)[add](...args);
  if (remove) return () => (target as Target)[remove](...args);
  if (hasMethod(result, "remove")) return () => (result as Target).remove();
  return fail("listen", `target gives no way to undo ${add}`);
};
