import { getAsyncDisposeMethod, getDisposeMethod } from "../../operations/get-method.js";
import type { Method } from "../../operations/records.js";
import { apply } from "../../realm/intrinsics.js";

/**
 * For an async owner, what `getDisposeMethod` is for a sync one: it checks a resource, and returns
 * the method to call on it. What a sync method returns is dropped, so that nothing waits for it.
 */
export const getMethodToAwait = (value: unknown, caller: string): Method | undefined => {
  const method = getAsyncDisposeMethod(value, caller);
  const syncMethod = method ? undefined : getDisposeMethod(value, caller);
  return syncMethod ? () => void apply(syncMethod, value, []) : method;
};
