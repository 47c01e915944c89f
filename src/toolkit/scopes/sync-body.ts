import { fail } from "../../operations/checks.js";
import { ignore, isPromise } from "../core/values.js";

/**
 * For a body that plainly returns a promise, a type that no function has. Else no demand. Where
 * `Result` is generic, TypeScript looks the property up in all branches at once, so demands
 * nothing.
 */
export type RefuseAsync<Result, Advice extends string> = (0 extends 1 & Result
  ? { demand: unknown }
  : [Result] extends [never]
    ? { demand: unknown }
    : [Result] extends [PromiseLike<unknown>]
      ? { demand: Advice }
      : { demand: unknown })["demand"];

/** Throws, because sync code has got a promise, which it cannot wait for. */
export const refusePromise = (promise: unknown, caller: string, cause: string): never => {
  // The rest of that work finds its scope gone. The error below explains it better.
  if (isPromise(promise)) promise.catch(ignore);
  return fail(caller, cause);
};
