import { Symbol } from "../realm/intrinsics.js";
import { asyncDispose, dispose } from "../realm/symbols.js";
import { asMethod } from "./checks.js";
import { ASYNC_DISPOSE, type Kind, type Method } from "./records.js";

// On a host without the symbols, other code may set its own after ours were chosen. These two
// then try that symbol too. Otherwise they read no more than the standard does.

export const readDispose = (value: Partial<Disposable>): unknown =>
  value[dispose] ??
  (Symbol.dispose && Symbol.dispose !== dispose ? value[Symbol.dispose] : undefined);

export const readAsyncDispose = (value: Partial<AsyncDisposable>): unknown =>
  value[asyncDispose] ??
  (Symbol.asyncDispose && Symbol.asyncDispose !== asyncDispose
    ? value[Symbol.asyncDispose]
    : undefined);

/**
 * https://tc39.es/ecma262/#sec-getdisposemethod
 *
 * `createDisposableResource` takes the step from a missing async method to the sync one, because it records which it found.
 */
export const getDisposeMethod = (value: object, kind: Kind, caller: string): Method | undefined =>
  asMethod(kind === ASYNC_DISPOSE ? readAsyncDispose(value) : readDispose(value), caller);
