import { fail } from "../../operations/checks.js";
import { suppress } from "../../operations/dispose-resources.js";
import type { ThrowCompletion } from "../../operations/records.js";
import { hasMethod } from "../core/values.js";
import { errorsOf } from "../errors-of.js";

/** How the body of `within` ended. */
export type Outcome = { readonly ok: true } | { readonly ok: false; readonly error: unknown };

/** Opens and ends a scope for `within`. */
export interface Manager<Value> {
  enter(): Value;
  /**
   * Ends the scope. It cannot swallow the body's error. If both throw, the result is a
   * SuppressedError.
   */
  exit(value: Value, outcome: Outcome): void;
}

/** Opens and ends a scope for `withinAsync`. */
export interface AsyncManager<Value> {
  enter(): Value | PromiseLike<Value>;
  /**
   * Ends the scope. It cannot swallow the body's error. If both throw, the result is a
   * SuppressedError.
   */
  exit(value: Value, outcome: Outcome): unknown;
}

/** Marks a reentrant manager. It is registered, because a library may have its own copy of us. */
export const REENTRANT: unique symbol = /* @__PURE__ */ Symbol.for("erm-polyfill.reentrant");

/** The generators that are inside a scope. To enter one again would run its exit. */
export const inUse: WeakSet<object> = /* @__PURE__ */ new WeakSet();

export const isManager = (value: unknown): value is Manager<unknown> =>
  hasMethod(value, "enter") && hasMethod(value, "exit");

/** Checks what is neither a manager object nor a function. */
export const checkGenerator = (value: unknown, caller: string): void => {
  if (!hasMethod(value, "throw")) fail(caller, "manager has no enter and exit");
  if (inUse.has(value as object)) fail(caller, "generator is already entered");
};

export const outcomeOf = (failure: ThrowCompletion | undefined): Outcome =>
  ({ ok: !failure, ...failure }) as Outcome;

/**
 * The failure after `exit` has thrown. To pass the body's error on is no second one, even through
 * a scope inside `exit` that has joined errors of its own to it.
 */
export const afterFailedExit = (
  error: unknown,
  failure: ThrowCompletion | undefined,
): ThrowCompletion => {
  const thrown = new Set(errorsOf(error));
  const isPassedOn = failure && errorsOf(failure.error).every((each) => thrown.has(each));
  return suppress(error, isPassedOn ? undefined : failure);
};
