import { requireCallable } from "../../operations/checks.js";
import { enclose } from "./enclose.js";
import { enterSync } from "./enter.js";
import { afterFailedExit, type Manager } from "./manager.js";
import type { RefuseAsync } from "./sync-body.js";

/**
 * Runs `body` between a manager's `enter` and `exit`, and tells `exit` whether `body` threw.
 * A generator that yields once is a manager too: the body's error is thrown at its `yield`.
 * @example
 * function* transaction(db) {
 *   db.exec("BEGIN");
 *   try {
 *     yield db;
 *     db.exec("COMMIT");
 *   } catch (error) {
 *     db.exec("ROLLBACK"); // also after a COMMIT that has failed
 *     throw error;
 *   }
 * }
 * within(transaction(db), (db) => db.exec("DELETE FROM jobs"));
 */
export function within<Value, Result>(
  manager:
    | Manager<Value>
    | Generator<Value, unknown, undefined>
    | (() => Generator<Value, unknown, undefined>),
  body: ((value: Value) => Result) & RefuseAsync<Result, "an async body needs withinAsync">,
): Result {
  requireCallable(body, "within", "body");
  return enclose(enterSync(manager), body, afterFailedExit, "within", "withinAsync");
}
