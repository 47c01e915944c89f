import { asyncDispose, dispose } from "../realm/symbols.js";
import { requireCallable } from "./checks.js";
import type { Hint, Method } from "./records.js";

/** GetMethod, after its property read. Callers make the read, so each has its own inline cache. */
export const asMethod = (property: unknown, caller: string, what?: string): Method | undefined =>
  property == null ? undefined : requireCallable(property, caller, what);

/** GetDisposeMethod for one hint. CreateDisposableResource has the fallback from async to sync. */
export const getDisposeMethod = (
  value: Partial<Disposable & AsyncDisposable>,
  hint: Hint,
  caller: string,
): Method | undefined => asMethod(hint ? value[asyncDispose] : value[dispose], caller);
