import { getGlobalObject } from "../realm/global-object.js";
import { asyncDispose, dispose } from "../realm/symbols.js";
import { asMethod } from "./checks.js";
import { ASYNC_DISPOSE, type Kind, type Method } from "./records.js";

const { Symbol } = getGlobalObject();

/** The property under the rival symbol (see `rivalOf`), if other code has set one. */
export const readRival = (value: object, kind: Kind): unknown => {
  const rival = kind === ASYNC_DISPOSE ? Symbol.asyncDispose : Symbol.dispose;
  return rival && rival !== asyncDispose && rival !== dispose
    ? (value as Record<symbol, unknown>)[rival]
    : undefined;
};

/**
 * https://tc39.es/ecma262/#sec-getdisposemethod
 *
 * `createDisposableResource` takes the step from a missing async method to the sync one, because it
 * records which it found.
 */
export const getDisposeMethod = (
  value: Partial<Disposable & AsyncDisposable>,
  kind: Kind,
  caller: string,
): Method | undefined => {
  const method = kind === ASYNC_DISPOSE ? value[asyncDispose] : value[dispose];
  // The usual case makes no further call, because JavaScriptCore inlines no deeper than this.
  return typeof method === "function" ? method : asMethod(method ?? readRival(value, kind), caller);
};
