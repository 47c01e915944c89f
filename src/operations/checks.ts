import { ReferenceError, TypeError } from "../realm/intrinsics.js";
import type { Method } from "./records.js";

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

/** Returns the state of an owner, which is missing once the owner is disposed. */
export const requirePending = <State>(state: State | undefined, caller: string): State =>
  state || fail(caller, "already disposed", ReferenceError);
