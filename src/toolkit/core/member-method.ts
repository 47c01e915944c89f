import { createDisposableResource } from "../../operations/create-disposable-resource.js";
import { readRival } from "../../operations/get-dispose-method.js";
import { ASYNC_DISPOSE, type Method, SYNC_DISPOSE } from "../../operations/records.js";
import { apply } from "../../realm/intrinsics.js";
import { asyncDispose, dispose } from "../../realm/symbols.js";

const REMEDY = "use disposable";

export const readDispose = (value: Partial<Disposable>): unknown =>
  value[dispose] ?? readRival(value, SYNC_DISPOSE);

export const readAsyncDispose = (value: Partial<AsyncDisposable>): unknown =>
  value[asyncDispose] ?? readRival(value, ASYNC_DISPOSE);

/** Checks what a sync container or handle is given, and returns the method to call on it. */
export const getMethodToCall = (value: unknown, caller: string): Method | undefined =>
  createDisposableResource(value, SYNC_DISPOSE, undefined, caller, REMEDY).method;

/**
 * The same for an async one. What a sync method returns is dropped, so that nothing waits for it.
 */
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
