import { getAsyncDisposeMethod, getDisposeMethod } from "./get-method.js";
import {
  ASYNC_DISPOSE,
  type DisposableResource,
  type DisposeCapability,
  type Method,
  SYNC_DISPOSE,
} from "./records.js";

/**
 * AddDisposableResource with a method. The caller takes the capability before it looks for the
 * method, so a resource whose getter moves the stack goes along with the move.
 */
export const addResource = (
  capability: DisposeCapability,
  value: unknown,
  hint: DisposableResource["hint"],
  method: Method | undefined,
): void => {
  capability.top = { value, method, hint, next: capability.top };
};

/** AddDisposableResource for `async-dispose`, without a method: the value brings one of two kinds. */
export const addAsyncDisposableResource = (
  capability: DisposeCapability,
  value: unknown,
  caller: string,
): void => {
  const method = getAsyncDisposeMethod(value, caller);
  if (method) addResource(capability, value, ASYNC_DISPOSE, method);
  else addResource(capability, value, SYNC_DISPOSE, getDisposeMethod(value, caller, "use adopt"));
};
