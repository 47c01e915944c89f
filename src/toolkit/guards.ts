import { isObject } from "../realm/is-object.js";
import { readAsyncDispose, readDispose } from "./core/member-method.js";

/**
 * Whether the value has a `[Symbol.dispose]` method.
 * @example if (isDisposable(plugin)) stack.use(plugin);
 */
export const isDisposable = (value: unknown): value is Disposable =>
  isObject(value) && typeof readDispose(value) === "function";

/**
 * Whether the value has a `[Symbol.asyncDispose]` method. A sync disposer alone does not count.
 * @example if (isAsyncDisposable(plugin) || isDisposable(plugin)) asyncStack.use(plugin);
 */
export const isAsyncDisposable = (value: unknown): value is AsyncDisposable =>
  isObject(value) && typeof readAsyncDispose(value) === "function";
