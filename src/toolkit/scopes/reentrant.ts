import { defineHidden } from "../../realm/properties.js";
import type { Entered } from "./enclose.js";
import { entranceOf } from "./enter.js";
import { type Manager, type Outcome, REENTRANT } from "./manager.js";

/**
 * A manager that enters on the outermost `within`, and exits with that scope's outcome. Inner
 * scopes share its value. `withinAsync` refuses it, because an async scope that is nested looks the
 * same as one of another request.
 * @example
 * const batch = reentrant({ enter: () => [] as Row[], exit: (rows, { ok }) => ok && flush(rows) });
 * const save = (row: Row) => within(batch, (rows) => rows.push(row));
 * within(batch, () => table.forEach(save)); // one flush
 */
export const reentrant = <Value>(
  manager: Manager<Value> | (() => Generator<Value, unknown, undefined>),
): Manager<Value> => {
  const enter = entranceOf(manager, "reentrant");
  let entered: Entered | undefined;
  let depth = 0;
  const result: Manager<Value> = {
    enter(): Value {
      entered = entered ?? enter();
      depth++;
      return entered.value as Value;
    },
    exit(_: Value, outcome: Outcome): unknown {
      if (!entered || --depth) return undefined;
      const { exit } = entered;
      entered = undefined;
      return exit(outcome.ok ? undefined : outcome);
    },
  };
  defineHidden(result, REENTRANT, true);
  return result;
};
