import { fail, requireCallable } from "./checks.js";
import { getDisposeMethod } from "./get-method.js";
import {
  type DisposableResource,
  type DisposeCapability,
  type Hint,
  type Method,
  SYNC_DISPOSE,
} from "./records.js";

/** CreateDisposableResource without a method: the value brings its own. */
export const createDisposableResource = (
  value: unknown,
  hint: Hint,
  caller: string,
): DisposableResource => {
  let method: Method | undefined;
  if (value != null) {
    if (typeof value !== "object" && typeof value !== "function")
      fail(caller, "value is not an object");
    method = getDisposeMethod(value, hint, caller);
    if (!method && hint) {
      hint = SYNC_DISPOSE;
      method = getDisposeMethod(value, hint, caller);
    }
    if (!method) {
      fail(caller, "value has no disposer; was its class defined before the polyfill loaded?");
    }
  }
  return { value, method, hint, next: undefined };
};

/** CreateDisposableResource with a method, for `adopt` and `defer`. */
export const createCallbackResource = (
  value: unknown,
  hint: DisposableResource["hint"],
  caller: string,
  method: unknown,
): DisposableResource => ({
  value,
  method: requireCallable(method, caller),
  hint,
  next: undefined,
});

/**
 * AddDisposableResource. The capability is taken before the resource is created, so a resource
 * whose getter moves the stack goes along with the move.
 */
export const addDisposableResource = (
  capability: DisposeCapability,
  resource: DisposableResource,
): void => {
  resource.next = capability.top;
  capability.top = resource;
};
