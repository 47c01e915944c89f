import { Symbol } from "../realm/intrinsics.js";
import { isObject } from "../realm/is-object.js";
import { asyncDispose, dispose } from "../realm/symbols.js";
import { fail, requireCallable } from "./checks.js";
import type { Method } from "./records.js";

/** GetMethod, after its property read. Callers make the read, so each has its own inline cache. */
export const asMethod = (property: unknown, caller: string, what?: string): Method | undefined =>
  property == null ? undefined : requireCallable(property, caller, what);

// On a host without the symbols, other code may set its own after ours were chosen. GetDisposeMethod
// then tries that rival too. Where there is none, it reads no more than the standard does.

export const readDispose = (value: Partial<Disposable>): unknown =>
  value[dispose] ??
  (Symbol.dispose && Symbol.dispose !== dispose ? value[Symbol.dispose] : undefined);

export const readAsyncDispose = (value: Partial<AsyncDisposable>): unknown =>
  value[asyncDispose] ??
  (Symbol.asyncDispose && Symbol.asyncDispose !== asyncDispose
    ? value[Symbol.asyncDispose]
    : undefined);

/**
 * GetDisposeMethod for `sync-dispose`, with CreateDisposableResource's checks. None for no value.
 * `remedy` says what the caller's user can do about a value without a disposer.
 */
export const getDisposeMethod = (
  value: unknown,
  caller: string,
  remedy: string,
): Method | undefined => {
  if (value == null) return undefined;
  if (!isObject(value)) fail(caller, "value is not an object");
  return requireCallable(
    readDispose(value) ??
      fail(
        caller,
        `value has no disposer: a class without one (${remedy}), or a class defined before the polyfill loaded`,
      ),
    caller,
  );
};

/** The first step of GetDisposeMethod for `async-dispose`. Where it finds none, the sync one is next. */
export const getAsyncDisposeMethod = (value: unknown, caller: string): Method | undefined =>
  isObject(value) ? asMethod(readAsyncDispose(value), caller) : undefined;
