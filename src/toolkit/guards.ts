import { asyncDispose, dispose } from "../realm/symbols.js";
import { hasMethod } from "./core/values.js";

/**
 * Whether the value has a `[Symbol.dispose]` method.
 * @example if (isDisposable(plugin)) stack.use(plugin);
 */
export const isDisposable = (value: unknown): value is Disposable => hasMethod(value, dispose);

/**
 * Whether the value has a `[Symbol.asyncDispose]` method. A sync disposer alone does not count.
 * @example if (isAsyncDisposable(plugin) || isDisposable(plugin)) asyncStack.use(plugin);
 */
export const isAsyncDisposable = (value: unknown): value is AsyncDisposable =>
  hasMethod(value, asyncDispose);
