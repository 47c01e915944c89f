import { fail } from "../../operations/checks.js";
import type { ThrowCompletion } from "../../operations/records.js";
import { hasMethod, ignore, isPromise } from "../core/values.js";
import type { Entered } from "./enclose.js";
import { checkGenerator, inUse, isManager, type Manager, outcomeOf } from "./manager.js";
import { refusePromise } from "./sync-body.js";

const IS_ASYNC = "manager is async; use withinAsync";

/** An async function, generator or generator function that no compiler has lowered. */
const isAsync = (value: unknown): boolean =>
  !!(value as { [Symbol.toStringTag]?: string } | undefined)?.[Symbol.toStringTag]?.startsWith(
    "Async",
  );

/** A compiler makes an `async` method into a plain one, which shows itself only by its promise. */
const enterObject = (manager: Manager<unknown>, caller: string): Entered => {
  const value = manager.enter();
  if (isPromise(value)) {
    const error = new TypeError(`${caller}: ${IS_ASYNC}`);
    // The entry is under way, so it is undone when it has come about.
    value.then((late) => manager.exit(late, outcomeOf({ error }))).catch(ignore);
    throw error;
  }
  return { value, exit: (failure) => manager.exit(value, outcomeOf(failure)) };
};

const enterGenerator = (generator: Generator<unknown, void>, caller: string): Entered => {
  const step = generator.next();
  if (hasMethod(step, "then")) refusePromise(step, caller, IS_ASYNC);
  if (step.done) fail(caller, "generator did not yield");
  inUse.add(generator);
  return {
    value: step.value,
    exit(failure: ThrowCompletion | undefined): void {
      inUse.delete(generator);
      if ((failure ? generator.throw(failure.error) : generator.next()).done) return;
      generator.return();
      fail(caller, "generator yielded twice");
    },
  };
};

/** Checks any form of sync manager, and returns what enters it. A function is checked on entry too. */
export const entranceOf = (manager: unknown, caller: string): (() => Entered) => {
  if (isManager(manager)) {
    if (isAsync(manager.enter) || isAsync(manager.exit)) fail(caller, IS_ASYNC);
    return () => enterObject(manager, caller);
  }
  if (isAsync(manager)) fail(caller, IS_ASYNC);
  if (typeof manager === "function") return () => entranceOf(manager(), caller)();
  checkGenerator(manager, caller);
  return () => enterGenerator(manager as Generator<unknown, void>, caller);
};

/** Enters a manager for `within`, which can wait for neither the entry nor the exit. */
export const enterSync = (manager: unknown): Entered => {
  const { value, exit } = entranceOf(manager, "within")();
  return {
    value,
    exit(failure: ThrowCompletion | undefined): void {
      const result = exit(failure);
      if (isPromise(result)) refusePromise(result, "within", IS_ASYNC);
    },
  };
};
