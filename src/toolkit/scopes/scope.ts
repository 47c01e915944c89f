import { AsyncDisposableStack, DisposableStack } from "../../install/ponyfill.js";
import { requireCallable } from "../../operations/checks.js";
import { suppress } from "../../operations/dispose-resources.js";
import { enclose, encloseAsync } from "./enclose.js";
import type { RefuseAsync } from "./sync-body.js";

/**
 * `using` without a compiler: passes `body` a stack, disposes it, and returns the body's result.
 * @example
 * const text = scope((stack) => readFileSync(stack.adopt(openSync(path, "r"), closeSync), "utf8"));
 */
export function scope<Result>(
  body: ((stack: DisposableStack) => Result) &
    RefuseAsync<Result, "an async body needs asyncScope">,
): Result {
  requireCallable(body, "scope", "body");
  const stack = new DisposableStack();
  return enclose(
    { value: stack, exit: () => stack.dispose() },
    body,
    suppress,
    "scope",
    "asyncScope",
  );
}

/**
 * `await using` without a compiler: awaits `body`, then the disposal of the stack that it got.
 * @example
 * const text = await asyncScope(async (stack) => stack.use(await open(path)).readFile("utf8"));
 */
export const asyncScope = <Result>(
  body: (stack: AsyncDisposableStack) => Result,
): Promise<Awaited<Result>> => {
  requireCallable(body, "asyncScope", "body");
  const stack = new AsyncDisposableStack();
  return encloseAsync({ value: stack, exit: () => stack.disposeAsync() }, body, suppress);
};
