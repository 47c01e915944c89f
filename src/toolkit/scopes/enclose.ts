import type { suppress } from "../../operations/dispose-resources.js";
import type { ThrowCompletion } from "../../operations/records.js";
import { hasMethod } from "../core/values.js";
import { refusePromise } from "./sync-body.js";

/** An open scope: the value for its body, and what ends it, told of the body's failure if any. */
export interface Entered {
  readonly value: unknown;
  exit(failure: ThrowCompletion | undefined): unknown;
}

/** Runs `body` and then `exit`. If that throws, `join` tells what fails. */
export const enclose = <Result>(
  { value, exit }: Entered,
  body: (value: never) => unknown,
  join: typeof suppress,
  caller: string,
  asyncForm: string,
): Result => {
  let result: unknown;
  let failure: ThrowCompletion | undefined;
  try {
    result = body(value as never);
    if (hasMethod(result, "then"))
      refusePromise(result, caller, `body returned a promise; use ${asyncForm}`);
  } catch (error) {
    failure = { error };
  }
  try {
    exit(failure);
  } catch (error) {
    failure = join(error, failure);
  }
  if (failure) throw failure.error;
  return result as Result;
};

/** Awaits `body` and then `exit`. If that fails, `join` tells what does. */
export const encloseAsync = async <Result>(
  entering: Entered | Promise<Entered>,
  body: (value: never) => Result,
  join: typeof suppress,
): Promise<Awaited<Result>> => {
  const { value, exit } = "exit" in entering ? entering : await entering;
  let result: unknown;
  let failure: ThrowCompletion | undefined;
  try {
    result = await body(value as never);
  } catch (error) {
    failure = { error };
  }
  try {
    await exit(failure);
  } catch (error) {
    failure = join(error, failure);
  }
  if (failure) throw failure.error;
  return result as Awaited<Result>;
};
