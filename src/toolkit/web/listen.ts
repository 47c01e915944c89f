import { fail } from "../../operations/checks.js";
import { SYNC } from "../core/mode.js";
import type { Resource } from "../core/resource.js";
import { tracking } from "../core/tracking.js";
import { hasMethod, isObject } from "../core/values.js";
import type { Signal } from "./host.js";
import type {
  ArgumentsOf,
  EmitterLike,
  EventOf,
  EventTargetLike,
  EventType,
} from "./listener-types.js";

export interface ListenOptions {
  /** Disposes before the first call. */
  once?: boolean;
  /** Disposes when it aborts. */
  signal?: Signal;
  /** For an EventTarget. */
  capture?: boolean;
  /** For an EventTarget. */
  passive?: boolean;
}

type Callable = (this: unknown, ...args: unknown[]) => unknown;

const METHODS = [
  ["addEventListener", "removeEventListener"],
  ["on", "off"],
  ["addListener", "removeListener"],
];

/**
 * Listens to an EventTarget until disposed. Each call is a listener of its own, even with the
 * same function.
 * @example using keys = listen(window, "keydown", (event) => console.log(event.key));
 */
export function listen<Target extends EventTargetLike, Type extends EventType<Target> & string>(
  target: Target,
  type: Type,
  listener:
    | { call(this: Target, event: EventOf<Target, Type>): unknown }["call"]
    | { handleEvent(event: EventOf<Target, Type>): unknown },
  options?: ListenOptions | boolean,
): Resource;
/**
 * Listens to a Node-style emitter until disposed.
 * @example using exits = listen(child, "exit", (code) => console.log(code));
 */
export function listen<Target extends EmitterLike, Type extends string | symbol>(
  target: Target,
  type: Type,
  listener: (...args: ArgumentsOf<Target, Type>) => unknown,
  options?: Pick<ListenOptions, "once" | "signal">,
): Resource;
export function listen(
  target: object,
  type: string | symbol,
  listener: object,
  options?: ListenOptions | boolean,
): Resource {
  const methods = METHODS.find((pair) => pair.every((key) => hasMethod(target, key)));
  if (!methods) return fail("listen", "target is no EventTarget or emitter");
  const isEventTarget = methods === METHODS[0];
  if (typeof type !== "string" && (isEventTarget || typeof type !== "symbol")) {
    fail("listen", "type is not a string");
  }
  if (typeof listener !== "function" && !hasMethod(listener, "handleEvent")) {
    fail("listen", "listener is not a function");
  }
  const { once, signal, capture, passive }: ListenOptions = isObject(options)
    ? options
    : { capture: !!options };
  if (signal != null && !hasMethod(signal, "addEventListener")) {
    fail("listen", "signal is not an AbortSignal");
  }

  // An object, because Node's removeEventListener overlooks a bare `true`.
  const rest = isEventTarget ? [{ capture, passive }] : [];
  const callTarget = (method: string): unknown =>
    (target as Record<string, Callable>)[method](type, forward, ...rest);
  const stop = (): void => subscription.dispose();
  const subscription = new SYNC.Resource(() => {
    signal?.removeEventListener("abort", stop);
    callTarget(methods[1]);
  });

  function forward(this: unknown, ...args: unknown[]): unknown {
    if (signal?.aborted) stop();
    // An emitter still calls a listener that is removed in the middle of an event.
    if (subscription.disposed) return undefined;
    if (once) stop();
    return typeof listener === "function"
      ? (listener as Callable).apply(this, args)
      : (listener as { handleEvent: Callable }).handleEvent(...args);
  }

  callTarget(methods[0]);
  if (signal?.aborted) stop();
  if (!subscription.disposed) {
    signal?.addEventListener("abort", stop);
    tracking.observer?.opening("listen")(subscription);
  }
  return subscription;
}
