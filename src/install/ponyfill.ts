import type { AsyncDisposableStack as OwnAsyncStack } from "../builtins/async-disposable-stack.js";
import type { DisposableStack as OwnStack } from "../builtins/disposable-stack.js";
import { SuppressedErrorInForce } from "../suppressed-error/in-force.js";
import type { SuppressedError as OwnError } from "../suppressed-error/suppressed-error.js";
import { selectAsyncDisposableStack, selectDisposableStack } from "./select.js";

// These types are declared here, and are no aliases, so that a library's declarations can name them.

/**
 * Collects resources and disposes them in reverse order. The host's own class if that is sound.
 * @example
 * using stack = new DisposableStack();
 * const fd = stack.adopt(openSync(path), closeSync);
 */
export const DisposableStack: { new (): DisposableStack; prototype: DisposableStack } =
  /* @__PURE__ */ selectDisposableStack();
export interface DisposableStack extends OwnStack {
  /** Hands everything to a new stack, and leaves this one disposed. */
  move(): DisposableStack;
}

/**
 * Collects resources, async or sync, and disposes them in reverse order, waiting for each.
 * The host's own class if that is sound.
 * @example
 * await using stack = new AsyncDisposableStack();
 * const file = stack.use(await open(path));
 */
export const AsyncDisposableStack: {
  new (): AsyncDisposableStack;
  prototype: AsyncDisposableStack;
} = /* @__PURE__ */ selectAsyncDisposableStack();
export interface AsyncDisposableStack extends OwnAsyncStack {
  /** Hands everything to a new stack, and leaves this one disposed. */
  move(): AsyncDisposableStack;
}

/**
 * What disposal throws when it fails on top of another error. The host's own class if that is sound.
 * @example
 * if (error instanceof SuppressedError) console.log(error.error, error.suppressed);
 */
export const SuppressedError: {
  new (error: unknown, suppressed: unknown, message?: string): SuppressedError;
  (error: unknown, suppressed: unknown, message?: string): SuppressedError;
  readonly prototype: SuppressedError;
} = SuppressedErrorInForce;
export interface SuppressedError extends OwnError {}
