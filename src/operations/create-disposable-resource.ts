import { isObject } from "../realm/is-object.js";
import { asyncDispose } from "../realm/symbols.js";
import { fail } from "./checks.js";
import { getDisposeMethod } from "./get-dispose-method.js";
import {
  ASYNC_DISPOSE,
  type DisposableResource,
  type Kind,
  type Method,
  SYNC_DISPOSE,
} from "./records.js";

/** Why no disposer was found. `in` runs no getter, but a proxy can notice it, and may throw. */
const whyNoDisposer = (value: object, kind: Kind, remedy = "use adopt"): string => {
  try {
    if (kind === SYNC_DISPOSE && asyncDispose in value) return "value has only an async disposer";
    if ("then" in value) return "value is a promise (a missing await?)";
  } catch {}
  return `value has no disposer: a class without one (${remedy}), or a class defined before the polyfill loaded`;
};

/**
 * For a value that has no method of this kind. The standard wraps the sync method of an async
 * resource in an async function. To save that closure, we record the resource as sync.
 */
const fallBackToSync = (
  value: object,
  kind: Kind,
  caller: string,
  remedy?: string,
): DisposableResource => {
  const method = kind === ASYNC_DISPOSE && getDisposeMethod(value, SYNC_DISPOSE, caller);
  return method
    ? { value, kind: SYNC_DISPOSE, method, next: undefined }
    : fail(caller, whyNoDisposer(value, kind, remedy));
};

/**
 * https://tc39.es/ecma262/#sec-createdisposableresource
 *
 * `remedy` is for the error about a value that has no disposer, and says what the user can do. A
 * stack gives none, so its message suggests `adopt`.
 */
export const createDisposableResource = (
  value: unknown,
  kind: Kind,
  method: Method | undefined,
  caller: string,
  remedy?: string,
): DisposableResource => {
  if (!method && value != null) {
    if (!isObject(value)) fail(caller, "value is not an object");
    method = getDisposeMethod(value, kind, caller);
    if (!method) return fallBackToSync(value, kind, caller, remedy);
  }
  return { value, kind, method, next: undefined };
};
