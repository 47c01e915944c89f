import { textOf } from "../suppressed-error/text-of.js";
import { causesOf, errorsOf } from "./errors-of.js";

/**
 * Converts a SuppressedError to an AggregateError, which loggers and error reporters understand.
 * Its `errors` are `errorsOf(error)`, and its message names the first three. Any other value is
 * returned as it is.
 * @example
 * try { await run(); } catch (error) { log.error(toAggregateError(error)); }
 */
export const toAggregateError = <T>(error: T): T | (Error & { errors: unknown[] }) => {
  if (!causesOf(error)) return error;
  const errors = errorsOf(error);
  const firstThree = errors.slice(0, 3).map(textOf).join("; ");
  const message = `${errors.length} errors: ${firstThree.replace(/\s+/g, " ")}`;
  return typeof AggregateError === "function"
    ? new AggregateError(errors, message)
    : Object.assign(new Error(message), { name: "AggregateError", errors });
};
