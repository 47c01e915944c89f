import { AsyncDisposableStack, DisposableStack } from "../../install/ponyfill.js";
import { requireCallable } from "../../operations/checks.js";
import { ASYNC, type Mode, SYNC } from "../core/mode.js";
import { enclose } from "./enclose.js";

const defineScope = <Scope>(mode: Mode, name: string, Stack: new () => object): Scope =>
  ((body: unknown): unknown => {
    const callable = requireCallable(body, name, "body");
    const stack = new Stack() as DisposableStack & AsyncDisposableStack;
    const entered = { value: stack, exit: (): unknown => stack[mode.method]() };
    return mode.run(enclose(mode, name, "asyncScope", entered, callable));
  }) as Scope;

/**
 * `using` without a compiler: passes `body` a stack, disposes it, and returns the body's result.
 * @example
 * const text = scope((stack) => readFileSync(stack.adopt(openSync(path), closeSync), "utf8"));
 */
export const scope: <Result>(body: (stack: DisposableStack) => Result) => Result =
  /* @__PURE__ */ defineScope(SYNC, "scope", DisposableStack);

/**
 * `await using` without a compiler: awaits `body`, then the disposal of the stack that it got.
 * @example
 * const text = await asyncScope(async (stack) => stack.use(await open(path)).readFile("utf8"));
 */
export const asyncScope: <Result>(
  body: (stack: AsyncDisposableStack) => Result,
) => Promise<Awaited<Result>> = /* @__PURE__ */ defineScope(
  ASYNC,
  "asyncScope",
  AsyncDisposableStack,
);
