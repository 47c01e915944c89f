/// <reference lib="es2018.asyncgenerator" preserve="true" />

import { fail, requireCallable } from "../../operations/checks.js";
import type { ThrowCompletion } from "../../operations/records.js";
import { type Entered, encloseAsync } from "./enclose.js";
import {
  type AsyncManager,
  afterFailedExit,
  checkGenerator,
  inUse,
  isManager,
  outcomeOf,
  REENTRANT,
} from "./manager.js";

type Yielding<Value> =
  AsyncGenerator<Value, unknown, undefined> | Generator<Value, unknown, undefined>;

type AnyGenerator = Generator<unknown, void> | AsyncGenerator<unknown, void>;

const enterObject = async (manager: AsyncManager<unknown>): Promise<Entered> => {
  const value = await manager.enter();
  return { value, exit: (failure) => manager.exit(value, outcomeOf(failure)) };
};

const enterGenerator = async (generator: AnyGenerator, caller: string): Promise<Entered> => {
  inUse.add(generator);
  const step = await generator.next();
  if (step.done) fail(caller, "generator did not yield");
  return {
    value: step.value,
    async exit(failure: ThrowCompletion | undefined): Promise<void> {
      inUse.delete(generator);
      if ((await (failure ? generator.throw(failure.error) : generator.next())).done) return;
      await generator.return();
      fail(caller, "generator yielded twice");
    },
  };
};

/**
 * Like `within`, but awaits `enter`, `body` and `exit`. It accepts sync managers too, but throws a
 * TypeError for a `reentrant`.
 * @example
 * async function* replacing(path) {
 *   const draft = `${path}.${crypto.randomUUID()}`;
 *   try {
 *     yield draft;
 *     await rename(draft, path); // only if the body has succeeded
 *   } finally {
 *     await rm(draft, { force: true });
 *   }
 * }
 * await withinAsync(replacing(path), (draft) => writeFile(draft, lines));
 */
export const withinAsync = <Value, Result>(
  manager: AsyncManager<Value> | Yielding<Value> | (() => Yielding<Value>),
  body: (value: Value) => Result,
): Promise<Awaited<Result>> => {
  requireCallable(body, "withinAsync", "body");
  if (isManager(manager)) {
    if (REENTRANT in manager) {
      fail("withinAsync", "a reentrant is for sync scopes; use within, or an AsyncLocalStorage");
    }
    return encloseAsync(enterObject(manager), body, afterFailedExit);
  }
  if (typeof manager === "function") return withinAsync(manager(), body);
  checkGenerator(manager, "withinAsync");
  return encloseAsync(
    enterGenerator(manager as AnyGenerator, "withinAsync"),
    body,
    afterFailedExit,
  );
};
