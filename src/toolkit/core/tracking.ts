import { getGlobalObject } from "../../realm/global-object.js";

/** A function that users call. A resource's place is the frame just outside it. */
export type EntryPoint = ((...args: never[]) => unknown) | (new (...args: never[]) => unknown);

// One tracker serves every copy of this package in a program. Released copies find it, and call it,
// by these keys, so they must never change.
export const OBSERVER: unique symbol = /* @__PURE__ */ Symbol.for("erm-polyfill");
export const OPENING = "i";
export const CLOSED = "x";
export const HELD = "b";
export const RELEASED = "f";

/** What the leak tracker is told, through the functions below. */
export interface Observer {
  [OPENING](kind: string, entryPoint: EntryPoint): (resource: object) => void;
  [CLOSED](resource: object): void;
  [HELD](owner: object, resource: unknown): void;
  [RELEASED](owner: object, resource: unknown): void;
}

/** The observer is a global, so that every copy finds it. It is here too, for frozen globals. */
export const local: { observer?: Observer } = {};

/** There is an observer only while `trackLeaks` runs. */
export const observer = (): Observer | undefined =>
  local.observer ?? (getGlobalObject() as { [OBSERVER]?: Observer })[OBSERVER];

/** Notes the user's place, and returns the function that takes the new resource. */
export const noteOpening = (
  kind: string,
  entryPoint: EntryPoint,
): ((resource: object) => void) | undefined => observer()?.[OPENING](kind, entryPoint);

export const noteClosed = (resource: object): void => observer()?.[CLOSED](resource);

export const noteHeld = (owner: object, resource: unknown): void =>
  observer()?.[HELD](owner, resource);

export const noteReleased = (owner: object, resource: unknown): void =>
  observer()?.[RELEASED](owner, resource);
