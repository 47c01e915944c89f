import { fail } from "../../operations/checks.js";
import type { ThrowCompletion } from "../../operations/records.js";
import type { Mode, Steps } from "../core/mode.js";
import { hasMethod } from "../core/values.js";
import type { Entered } from "./enclose.js";

/** How the body of `within` ended. */
export type Outcome = { readonly ok: true } | { readonly ok: false; readonly error: unknown };

/** Opens and ends a scope for `within`. */
export interface Manager<Value> {
  enter(): Value;
  /** It cannot swallow the body's error. An error of its own is joined to that one. */
  exit(value: Value, outcome: Outcome): void;
}

/** Opens and ends a scope for `withinAsync`. */
export interface AsyncManager<Value> {
  enter(): Value | PromiseLike<Value>;
  /** It cannot swallow the body's error. An error of its own is joined to that one. */
  exit(value: Value, outcome: Outcome): unknown;
}

/** A generator that yields once, or a function that makes one. */
export type Yielding<Kind> = Kind | (() => Kind);

type AnyGenerator = Generator<unknown, void> | AsyncGenerator<unknown, void>;
type Step = IteratorResult<unknown>;

/** To pass the body's error on, as a generator does by default, is no second failure. */
const exitBy =
  (mode: Mode, finish: (failure: ThrowCompletion | undefined) => Steps<unknown>): Entered["exit"] =>
  (failure) =>
    mode.run(
      (function* (): Steps<void> {
        try {
          yield* finish(failure);
        } catch (error) {
          if (!failure || !Object.is(error, failure.error)) throw error;
        }
      })(),
    );

function* enterObject(mode: Mode, manager: AsyncManager<unknown>): Steps<Entered> {
  const value = yield manager.enter();
  const exit = exitBy(mode, function* (failure): Steps<void> {
    yield manager.exit(value, failure ? { ok: false, error: failure.error } : { ok: true });
  });
  return { value, exit };
}

function* enterGenerator(mode: Mode, caller: string, generator: AnyGenerator): Steps<Entered> {
  const { done, value } = (yield generator.next()) as Step;
  if (done) fail(caller, "generator did not yield");
  const exit = exitBy(mode, function* (failure): Steps<void> {
    const step = (yield failure ? generator.throw(failure.error) : generator.next()) as Step;
    if (!step.done) {
      yield generator.return();
      fail(caller, "generator yielded twice");
    }
  });
  return { value, exit };
}

/** An async function or generator, or a function that makes an async generator. */
const isAsync = (value: unknown): boolean =>
  hasMethod(value, Symbol.asyncIterator) || /^\[object Async/.test({}.toString.call(value));

/** Checks a manager, and returns what enters it. A function is checked by its result, on entry. */
export const entranceOf = (
  mode: Mode,
  caller: string,
  manager: unknown,
): (() => Steps<Entered>) => {
  const refuseAsync = (...parts: unknown[]): void => {
    if (!mode.hint && parts.some(isAsync)) fail(caller, "manager is async; use withinAsync");
  };
  if (hasMethod(manager, "enter") && hasMethod(manager, "exit")) {
    const object = manager as AsyncManager<unknown>;
    refuseAsync(object.enter, object.exit);
    return () => enterObject(mode, object);
  }
  refuseAsync(manager);
  if (typeof manager === "function") return () => entranceOf(mode, caller, manager())();
  return hasMethod(manager, "throw")
    ? () => enterGenerator(mode, caller, manager as AnyGenerator)
    : fail(caller, "manager has no enter and exit, and is no generator");
};
