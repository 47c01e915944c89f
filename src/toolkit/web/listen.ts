import { fail } from "../../operations/checks.js";
import { isObject } from "../../realm/is-object.js";
import { BaseResource } from "../core/base-resource.js";
import { aliasToRivals, register } from "../core/register.js";
import type { Resource } from "../core/resource.js";
import { hasMethod } from "../core/values.js";
import type { Signal } from "./host.js";
import type {
  ArgumentsOf,
  EmitterLike,
  EmitterOnlyType,
  EventOf,
  EventTargetLike,
  EventType,
  ImitationLike,
  SubscribedArguments,
} from "./listener-types.js";
import { onAbort } from "./on-abort.js";
import { EVENT_TARGET, protocolOf, subscribe } from "./subscribe.js";

export interface ListenOptions {
  /** Removes the listener just before it is first called. */
  once?: boolean;
  /** Removes the listener when this signal aborts. */
  signal?: Signal;
  /** Passed on to an EventTarget's `addEventListener`. */
  capture?: boolean;
  /** Passed on to an EventTarget's `addEventListener`. */
  passive?: boolean;
}

type SubscriberLike =
  | { addListener(type: never, listener: never): { remove(): unknown } }
  | { addEventListener(type: never, listener: never): { remove(): unknown } };

type Callable = (this: unknown, ...args: unknown[]) => unknown;

/**
 * Listens to an emitter that imitates an EventTarget, for a type that only the emitter has.
 * @example using pings = listen(wsSocket, "ping", (data) => console.log(data.length));
 */
export function listen<Target extends ImitationLike, Type extends string | symbol>(
  target: Target,
  type: Type & EmitterOnlyType<Target, Type>,
  listener: (...args: ArgumentsOf<Target, Type>) => unknown,
  options?: Pick<ListenOptions, "once" | "signal">,
): Resource;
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
/**
 * Listens to React Native's kind of emitter, which returns a subscription, until disposed.
 * @example using changes = listen(AppState, "change", (state) => console.log(state));
 */
export function listen<Target extends SubscriberLike, Type extends string | symbol>(
  target: Target,
  type: Type,
  listener: (...args: SubscribedArguments<Target, Type>) => unknown,
  options?: Pick<ListenOptions, "once" | "signal">,
): Resource;
export function listen(
  target: object,
  type: string | symbol,
  listener: object,
  options?: ListenOptions | boolean,
): Resource {
  const protocol = protocolOf(target, type);
  const isEventTarget = protocol === EVENT_TARGET;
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

  let unsubscribe: (() => unknown) | undefined;
  let unwatch: (() => void) | undefined;
  const subscription = new BaseResource({
    release: () => {
      unwatch?.();
      unsubscribe?.();
    },
  });
  const stop = (): void => subscription.dispose();

  function forward(this: unknown, ...args: unknown[]): unknown {
    if (signal?.aborted) stop();
    // An emitter still calls a listener that is removed in the middle of an event.
    if (subscription.disposed) return undefined;
    if (once) stop();
    return typeof listener === "function"
      ? (listener as Callable).apply(this, args)
      : (listener as { handleEvent: Callable }).handleEvent(...args);
  }

  // Even for a moment, a listener would start a stream.
  if (signal?.aborted) stop();
  if (!subscription.disposed) {
    try {
      // An object, because Node's removeEventListener overlooks a bare `true`.
      const rest = isEventTarget ? [{ capture, passive }] : [];
      unsubscribe = subscribe(target, protocol, [type, forward, ...rest]);
    } catch (error) {
      stop();
      throw error;
    }
    // The target may have called the listener already.
    if (subscription.disposed) unsubscribe();
    else if (signal?.aborted) stop();
    else if (signal) unwatch = onAbort(signal, stop);
  }
  if (subscription.disposed) aliasToRivals(subscription);
  else register(subscription, "listen", listen);
  return subscription;
}
