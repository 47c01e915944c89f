// The React Native build has these two in place of its neighbour's. They take the same steps, but
// call nothing for a resource that is in order: on Hermes, a call costs as much as the work.
import { Symbol } from "../realm/intrinsics.js";
import * as symbols from "../realm/symbols.js";
import { fail, requireCallable } from "./checks.js";
import { asMethod } from "./get-method.js";
import type { Method } from "./records.js";

export { asMethod, readAsyncDispose, readDispose } from "./get-method.js";

// Metro turns each use of an import from another file of the build into a `require`. It does the same
// to a variable that only renames an import, so these are taken out of an array.
const [dispose, asyncDispose, hostSymbol] = [symbols.dispose, symbols.asyncDispose, Symbol];

export const getDisposeMethod = (
  value: unknown,
  caller: string,
  remedy: string,
): Method | undefined => {
  if (value == null) return undefined;
  if (typeof value !== "object" && typeof value !== "function") {
    fail(caller, "value is not an object");
  }
  const resource = value as Record<symbol, unknown>;
  const method: unknown =
    resource[dispose] ??
    (hostSymbol.dispose && hostSymbol.dispose !== dispose
      ? resource[hostSymbol.dispose]
      : undefined);
  if (typeof method === "function") return method as Method;
  return requireCallable(
    method ??
      fail(
        caller,
        `value has no disposer: a class without one (${remedy}), or a class defined before the polyfill loaded`,
      ),
    caller,
  );
};

export const getAsyncDisposeMethod = (value: unknown, caller: string): Method | undefined => {
  if (typeof value === "object" ? value === null : typeof value !== "function") return undefined;
  const resource = value as Record<symbol, unknown>;
  const method: unknown =
    resource[asyncDispose] ??
    (hostSymbol.asyncDispose && hostSymbol.asyncDispose !== asyncDispose
      ? resource[hostSymbol.asyncDispose]
      : undefined);
  return method === undefined || typeof method === "function"
    ? (method as Method | undefined)
    : asMethod(method, caller);
};
