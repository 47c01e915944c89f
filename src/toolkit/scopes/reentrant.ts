import { runSync, SYNC } from "../core/mode.js";
import type { Entered } from "./enclose.js";
import { entranceOf, type Manager, type Outcome } from "./manager.js";

/**
 * A manager that enters on the outermost `within` and exits when that ends. Inner ones share its
 * value, and their failures count only if they reach the outermost.
 * @example
 * const batch = reentrant({ enter: () => [] as Row[], exit: (rows) => flush(rows) });
 * const save = (row: Row) => within(batch, (rows) => rows.push(row));
 * within(batch, () => table.forEach(save)); // one flush
 */
export const reentrant = <Value>(
  manager: Manager<Value> | (() => Generator<Value, unknown, undefined>),
): Manager<Value> => {
  const enter = entranceOf(SYNC, "reentrant", manager);
  /** The same entry, once for each open `within`. */
  const open: Entered[] = [];
  return {
    enter(): Value {
      open.push(open[0] || runSync(enter()));
      return open[0].value as Value;
    },
    exit(_: Value, outcome: Outcome): void {
      const entered = open.pop();
      if (!open.length) entered?.exit(outcome.ok ? undefined : outcome);
    },
  };
};
