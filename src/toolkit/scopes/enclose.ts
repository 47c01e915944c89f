import { createCallbackResource } from "../../operations/add-disposable-resource.js";
import { fail } from "../../operations/checks.js";
import { ADOPTED, type Method, type ThrowCompletion } from "../../operations/records.js";
import type { Mode, Steps } from "../core/mode.js";
import { hasMethod, ignore } from "../core/values.js";

/** An open scope: the value for its body, and what ends it, told of the body's failure if any. */
export interface Entered {
  readonly value: unknown;
  exit(failure: ThrowCompletion | undefined): unknown;
}

/** Runs `body` and then `exit`, and joins their errors as `using` does. */
export function* enclose(
  mode: Mode,
  caller: string,
  asyncForm: string,
  { value, exit }: Entered,
  body: Method,
): Steps<unknown> {
  let result: unknown;
  let failure: ThrowCompletion | undefined;
  try {
    result = yield body(value);
    if (!mode.hint && hasMethod(result, "then")) {
      // The rest of that body finds its resources gone. The error below explains it better.
      if (result instanceof Promise) result.catch(ignore);
      fail(caller, `body returned a promise; use ${asyncForm}`);
    }
  } catch (error) {
    failure = { error };
  }
  yield mode.disposeResources(createCallbackResource(failure, ADOPTED, caller, exit), failure);
  return result;
}
