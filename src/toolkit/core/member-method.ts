import { createDisposableResource } from "../../operations/create-disposable-resource.js";
import { ASYNC_DISPOSE, type Method, SYNC_DISPOSE } from "../../operations/records.js";
import { apply } from "../../realm/intrinsics.js";

const REMEDY = "use disposable";

/** Checks what a sync container or handle is given, and returns the method to call on it. */
export const getMethodToCall = (value: unknown, caller: string): Method | undefined =>
  createDisposableResource(value, SYNC_DISPOSE, undefined, caller, REMEDY).method;

/** The same for an async one. What a sync method returns is dropped, so that nothing waits for it. */
export const getMethodToAwait = (value: unknown, caller: string): Method | undefined => {
  const { kind, method } = createDisposableResource(
    value,
    ASYNC_DISPOSE,
    undefined,
    caller,
    REMEDY,
  );
  return method && kind === SYNC_DISPOSE ? () => void apply(method, value, []) : method;
};
