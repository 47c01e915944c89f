import type { AsyncDisposableStack as OwnAsyncStack } from "../builtins/async-disposable-stack.js";
import type { DisposableStack as OwnStack } from "../builtins/disposable-stack.js";
import { SelectedSuppressedError } from "../suppressed-error/select.js";
import type { SuppressedError as OwnError } from "../suppressed-error/suppressed-error.js";
import { selectAsyncDisposableStack, selectDisposableStack } from "./select.js";

// These types are declared here, and are no aliases, so that a library's declarations can name
// them.

/**
 * Collects resources and disposes them in reverse order. This is the runtime's built-in class, if
 * it has one that works.
 * @example
 * using stack = new DisposableStack();
 * const fd = stack.adopt(openSync(path, "r"), closeSync);
 */
export const DisposableStack: { new (): DisposableStack; prototype: DisposableStack } =
  /* @__PURE__ */ selectDisposableStack();
export interface DisposableStack extends OwnStack {
  /** Moves all resources to a new stack, and marks this stack as disposed. */
  move(): DisposableStack;
}

/**
 * Collects resources, async or sync, and disposes them in reverse order, waiting for each.
 * This is the runtime's built-in class, if it has one that works.
 * @example
 * await using stack = new AsyncDisposableStack();
 * const file = stack.use(await open(path));
 */
export const AsyncDisposableStack: {
  new (): AsyncDisposableStack;
  prototype: AsyncDisposableStack;
} = /* @__PURE__ */ selectAsyncDisposableStack();
export interface AsyncDisposableStack extends OwnAsyncStack {
  /** Moves all resources to a new stack, and marks this stack as disposed. */
  move(): AsyncDisposableStack;
}

/**
 * The error that is thrown when a disposer fails after another error. This is the runtime's
 * built-in class, if it has one that works.
 * @example
 * if (error instanceof SuppressedError) console.log(error.error, error.suppressed);
 */
export const SuppressedError: {
  new (error: unknown, suppressed: unknown, message?: string): SuppressedError;
  (error: unknown, suppressed: unknown, message?: string): SuppressedError;
  readonly prototype: SuppressedError;
} = SelectedSuppressedError;
export interface SuppressedError extends OwnError {}
