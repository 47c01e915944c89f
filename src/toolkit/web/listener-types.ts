import type { HostType } from "./host.js";

// Types only: how `listen` finds out what a target passes for a type of event.

type AnyEvent = HostType<"Event">;

// biome-ignore lint/suspicious/noExplicitAny: lets the user annotate what nothing declares
type Untyped = any[];

export interface EventTargetLike {
  addEventListener(type: never, listener: never): unknown;
  removeEventListener(type: never, listener: never): unknown;
}

export type EmitterLike =
  | { on(type: never, listener: never): unknown; off(type: never, listener: never): unknown }
  | {
      addListener(type: never, listener: never): unknown;
      removeListener(type: never, listener: never): unknown;
    };

/** The types of event that have an `on…` property. Other strings are allowed too. */
export type EventType<Target> =
  | (keyof Target extends infer Key ? (Key extends `on${infer Type}` ? Type : never) : never)
  | (string & {});

declare global {
  /** Empty unless the DOM library fills it in. */
  interface GlobalEventHandlersEventMap {}
}

/** The event of the target's `on…` property. `window.onerror` alone may get a string as well. */
type HandlerEvent<Target, Key> = Key extends keyof Target
  ? NonNullable<Target[Key]> extends (event: infer Event, ...rest: never[]) => unknown
    ? string extends Event
      ? never
      : Event
    : never
  : never;

/** The events of elements, documents and windows. Some, such as `focusin`, have no property. */
type PageEvent<Target, Type> = Target extends { onpointerdown: unknown }
  ? GlobalEventHandlersEventMap[Type & keyof GlobalEventHandlersEventMap]
  : never;

export type EventOf<Target, Type extends string> = Or<
  PageEvent<Target, Type>,
  Or<HandlerEvent<Target, `on${Type}`>, AnyEvent>
>;

/**
 * The parameters of the last 40 overloads, as a union. Inference sees only the last signature; with
 * that one put in front of the rest, it sees the one before.
 */
type Overloads<Method, Seen = unknown, Depth extends unknown[] = []> = Depth["length"] extends 40
  ? never
  : Method extends (...args: infer Args) => infer Result
    ? Args | Overloads<Seen & Method, Seen & ((...args: Args) => Result), [...Depth, 0]>
    : never;

/** The listener's parameters in the overload that names this very type. */
type Declared<Signatures, Type> = Signatures extends [infer Name, (...args: infer Args) => unknown]
  ? string extends Name
    ? never
    : Type extends Name
      ? Args
      : never
  : never;

type Or<Found, Otherwise> = [Found] extends [never] ? Otherwise : Found;

// biome-ignore lint/suspicious/noTsIgnore: it is an error only where @types/node is missing or old
/** @ts-ignore */
type EventMapOf<E> = E extends import("node:events").EventEmitter<infer Events> ? Events : never;

/** The listener's parameters on an `EventEmitter<Events>`. */
type Mapped<Events, Type> = Type extends keyof Events
  ? Events[Type] extends infer Args extends unknown[]
    ? Args
    : never
  : never;

/** What an emitter passes to its listeners. */
export type ArgumentsOf<Emitter, Type> = Or<
  Emitter extends { on: infer Method } ? Declared<Overloads<Method>, Type> : never,
  Or<Mapped<EventMapOf<Emitter>, Type>, Untyped>
>;

/** An emitter with some of an EventTarget's methods, such as a socket of the `ws` package. */
export type ImitationLike = EventTargetLike &
  EmitterLike & { emit(type: never): unknown; dispatchEvent?: undefined };

/** No demand on a type that has no `on…` property, and one that cannot be met on the others. */
export type EmitterOnlyType<Target, Type> = Type extends string
  ? `on${Type}` extends keyof Target
    ? never
    : unknown
  : unknown;

/** What an emitter of React Native's kind passes to its listeners. */
export type SubscribedArguments<Emitter, Type> = Or<
  Emitter extends { addListener: infer Method } | { addEventListener: infer Method }
    ? Declared<Overloads<Method>, Type>
    : never,
  Untyped
>;
