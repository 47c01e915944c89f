import { getGlobalObject } from "../realm/global-object.js";
import type { Method } from "./records.js";

const { TypeError, ReferenceError } = getGlobalObject();

// `caller` is always the public method to blame, such as "DisposableStack.use".

export const fail = (
  caller: string,
  cause: string,
  Type: new (message: string) => Error = TypeError,
): never => {
  throw new Type(`${caller}: ${cause}`);
};

export const requireCallable = (value: unknown, caller: string, what = "disposer"): Method =>
  typeof value === "function" ? (value as Method) : fail(caller, `${what} is not a function`);

/** GetMethod, after its property read. Callers make the read, so each has its own inline cache. */
export const asMethod = (property: unknown, caller: string, what?: string): Method | undefined =>
  property == null ? undefined : requireCallable(property, caller, what);

/** Returns the state of an owner, which is missing once the owner is disposed. */
export const requirePending = <State>(state: State | undefined, caller: string): State =>
  state || fail(caller, "already disposed", ReferenceError);
