import type { ThrowCompletion } from "../../operations/records.js";
import { defineHidden } from "../../realm/properties.js";
import { ignore, isPromise } from "../core/values.js";
import type { Entered } from "./enclose.js";
import { entranceOf } from "./enter.js";
import { ENTER, type Manager, type Outcome } from "./manager.js";

/** One entry into the manager, which all scopes share that begin before the last has ended. */
interface Round {
  readonly entered: Entered;
  /** How many scopes are open. */
  inside: number;
  hasFirstLeft?: boolean;
  /** What the manager will be told. */
  failure?: ThrowCompletion;
}

/** Exits the manager, and returns its promise if it gives one. */
const endRound = ({ entered, failure }: Round): unknown => {
  // The scope that threw the round's error passes it on itself.
  const rethrowIfNew = (error: unknown): void => {
    if (!failure || !Object.is(error, failure.error)) throw error;
  };
  try {
    const result = entered.exit(failure);
    return isPromise(result) ? result.catch(rethrowIfNew) : result;
  } catch (error) {
    return rethrowIfNew(error);
  }
};

/**
 * A manager that enters on the outermost `within` and exits when the last has ended. Inner ones
 * share its value. It fails if the outermost fails, or an async one that outlives it.
 * @example
 * const batch = reentrant({ enter: () => [] as Row[], exit: (rows, { ok }) => ok && flush(rows) });
 * const save = (row: Row) => within(batch, (rows) => rows.push(row));
 * within(batch, () => table.forEach(save)); // one flush
 */
export const reentrant = <Value>(
  manager: Manager<Value> | (() => Generator<Value, unknown, undefined>),
): Manager<Value> => {
  const enter = entranceOf(manager, "reentrant");
  let current: Round | undefined;

  const enterOnce = (canWait: boolean): Entered => {
    const isFirst = !current;
    const round = current ?? { entered: enter(canWait), inside: 0 };
    const { entered } = round;
    // An entry that fails has no exit.
    if (isPromise(entered.value)) entered.value.catch(() => (entered.exit = ignore));
    current = round;
    round.inside++;
    return {
      value: entered.value,
      exit(failure: ThrowCompletion | undefined): unknown {
        if (isFirst) round.hasFirstLeft = true;
        // Until the first has left, it can catch the failure of another.
        if (round.hasFirstLeft) round.failure = round.failure ?? failure;
        if (--round.inside) return undefined;
        current = undefined;
        return endRound(round);
      },
    };
  };

  // Sync scopes end in reverse order.
  const nested: Entered[] = [];
  const result: Manager<Value> = {
    enter(): Value {
      const entered = enterOnce(false);
      nested.push(entered);
      return entered.value as Value;
    },
    exit: (_: Value, outcome: Outcome) => nested.pop()?.exit(outcome.ok ? undefined : outcome),
  };
  defineHidden(result, ENTER, () => enterOnce(true));
  return result;
};
