import { requireCallable } from "../../operations/checks.js";
import { ASYNC, type Mode, type Steps, SYNC } from "../core/mode.js";
import { enclose } from "./enclose.js";
import { type AsyncManager, entranceOf, type Manager, type Yielding } from "./manager.js";

const defineWithin = <Within>(mode: Mode, name: string): Within =>
  ((manager: unknown, body: unknown): unknown => {
    const callable = requireCallable(body, name, "body");
    const entering = entranceOf(mode, name, manager)();
    return mode.run(
      (function* (): Steps<unknown> {
        return yield* enclose(mode, name, "withinAsync", yield* entering, callable);
      })(),
    );
  }) as Within;

/**
 * A scope whose exit learns how the body ended. A generator that yields once is a manager too:
 * the body's error is thrown at its `yield`.
 * @example
 * const transaction: Manager<Database> = {
 *   enter: () => db.exec("BEGIN"),
 *   exit: (db, { ok }) => db.exec(ok ? "COMMIT" : "ROLLBACK"),
 * };
 * within(transaction, (db) => db.exec("DELETE FROM jobs"));
 */
export const within: <Value, Result>(
  manager: Manager<Value> | Yielding<Generator<Value, unknown, undefined>>,
  body: (value: Value) => Result,
) => Result = /* @__PURE__ */ defineWithin(SYNC, "within");

/**
 * `within` that awaits the entry, the body and the exit. It takes sync managers too.
 * @example
 * await withinAsync(
 *   { enter: () => pool.begin(), exit: (tx, { ok }) => (ok ? tx.commit() : tx.rollback()) },
 *   (tx) => tx.query("DELETE FROM jobs"),
 * );
 */
export const withinAsync: <Value, Result>(
  manager:
    | AsyncManager<Value>
    | Yielding<AsyncGenerator<Value, unknown, undefined> | Generator<Value, unknown, undefined>>,
  body: (value: Value) => Result,
) => Promise<Awaited<Result>> = /* @__PURE__ */ defineWithin(ASYNC, "withinAsync");
