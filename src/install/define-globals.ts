import { AsyncDisposableStack } from "../builtins/async-disposable-stack.js";
import { DisposableStack } from "../builtins/disposable-stack.js";
import { asyncIteratorDispose, iteratorDispose } from "../builtins/iterator-disposers.js";
import { getAsyncIteratorPrototype } from "../realm/async-iterator-prototype.js";
import { getGlobalObject } from "../realm/global-object.js";
import { getPrototypeOf } from "../realm/intrinsics.js";
import { defineHidden } from "../realm/properties.js";
import { asyncDispose, dispose } from "../realm/symbols.js";
import { selectSuppressedError } from "../suppressed-error/select.js";
import { installSymbol } from "./install-symbol.js";
import { selectAsyncDisposableStack, selectDisposableStack } from "./select.js";

type Target = Record<PropertyKey, unknown>;

const provide = (target: object, key: PropertyKey, value: unknown): void => {
  if ((target as Target)[key] !== value) defineHidden(target, key, value);
};

const provideIfMissing = (target: object | null | undefined, key: symbol, value: unknown): void => {
  if (target && !(target as Target)[key]) defineHidden(target, key, value);
};

/** Defines each global that is missing or faulty. */
export const defineGlobals = (): void => {
  const SuppressedError = selectSuppressedError();
  // The rivals (see `rivalOf`) that other code has set. Without them, these are our own symbols.
  const rival = Symbol.dispose || dispose;
  const asyncRival = Symbol.asyncDispose || asyncDispose;
  installSymbol("dispose", dispose);
  installSymbol("asyncDispose", asyncDispose);
  // Ours takes over the prototype of a faulty constructor.
  provide(SuppressedError.prototype, "constructor", SuppressedError);
  provide(getGlobalObject(), "SuppressedError", SuppressedError);
  provide(getGlobalObject(), "DisposableStack", selectDisposableStack());
  provide(getGlobalObject(), "AsyncDisposableStack", selectAsyncDisposableStack());
  provideIfMissing(DisposableStack.prototype, rival, DisposableStack.prototype.dispose);
  provideIfMissing(
    AsyncDisposableStack.prototype,
    asyncRival,
    AsyncDisposableStack.prototype.disposeAsync,
  );
  provideIfMissing(getPrototypeOf(getPrototypeOf([].keys()) as object), rival, iteratorDispose);
  provideIfMissing(getAsyncIteratorPrototype(), asyncRival, asyncIteratorDispose);
};
