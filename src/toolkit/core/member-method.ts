import { getAsyncDisposeMethod, getDisposeMethod } from "../../operations/get-method.js";
import type { Method } from "../../operations/records.js";
import { apply } from "../../realm/intrinsics.js";

/** Checks what a sync container or handle is given, and returns the method to call on it. */
export const getMethodToCall = (value: unknown, caller: string): Method | undefined =>
  getDisposeMethod(value, caller, "use disposable");

/** The same for an async one. What a sync method returns is dropped, so that nothing waits for it. */
export const getMethodToAwait = (value: unknown, caller: string): Method | undefined => {
  const method = getAsyncDisposeMethod(value, caller);
  const syncMethod = method ? undefined : getMethodToCall(value, caller);
  return syncMethod ? () => void apply(syncMethod, value, []) : method;
};
