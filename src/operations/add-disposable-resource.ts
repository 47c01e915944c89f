import { createDisposableResource } from "./create-disposable-resource.js";
import { type DisposableResourceStack, type Kind, type Method, SYNC_DISPOSE } from "./records.js";

/** https://tc39.es/ecma262/#sec-adddisposableresource */
export const addDisposableResource = (
  disposableResourceStack: DisposableResourceStack,
  value: unknown,
  kind: Kind,
  method: Method | undefined,
  caller: string,
): void => {
  // An async stack does record `null` and `undefined`, because it awaits once for them.
  if (!method && value == null && kind === SYNC_DISPOSE) return;
  const resource = createDisposableResource(value, kind, method, caller);
  resource.next = disposableResourceStack.top;
  disposableResourceStack.top = resource;
};
