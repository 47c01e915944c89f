import { AsyncDisposableStack } from "../builtins/async-disposable-stack.js";
import { DisposableStack } from "../builtins/disposable-stack.js";
import { asyncIteratorDispose, iteratorDispose } from "../builtins/iterator-disposers.js";
import { getAsyncIteratorPrototype } from "../realm/async-iterator-prototype.js";
import { globalObject } from "../realm/global-object.js";
import { getPrototypeOf } from "../realm/intrinsics.js";
import { defineHidden } from "../realm/properties.js";
import { asyncDispose, dispose } from "../realm/symbols.js";
import { selectSuppressedError } from "../suppressed-error/in-force.js";
import { installSymbol } from "./install-symbol.js";
import { selectAsyncDisposableStack, selectDisposableStack } from "./select.js";

/**
 * - `kept`: the runtime had one that works.
 * - `installed`: the runtime had none.
 * - `replaced`: the runtime had a faulty one.
 * - `failed`: it could not be installed, for instance because the object that should hold it is frozen.
 */
type InstallStatus = "kept" | "installed" | "replaced" | "failed";

/** What `install()` did about each feature. */
export interface InstallReport {
  /** `Symbol.dispose` */
  dispose: InstallStatus;
  /** `Symbol.asyncDispose` */
  asyncDispose: InstallStatus;
  SuppressedError: InstallStatus;
  DisposableStack: InstallStatus;
  AsyncDisposableStack: InstallStatus;
  /** `[Symbol.dispose]` on the prototype of all built-in iterators. */
  iteratorDispose: InstallStatus;
  /** `[Symbol.asyncDispose]` on the prototype of all built-in async iterators. */
  asyncIteratorDispose: InstallStatus;
}

type Target = Record<PropertyKey, unknown>;

/** What became of a place that should hold `wanted`. */
const statusOf = (wanted: unknown, before: unknown, after: unknown): InstallStatus => {
  if (after !== wanted) return "failed";
  if (before === wanted) return "kept";
  return before ? "replaced" : "installed";
};

/** Puts `value` in place unless it is there. */
const provide = (target: object, key: PropertyKey, value: unknown): InstallStatus => {
  const before = (target as Target)[key];
  if (before !== value) defineHidden(target, key, value);
  return statusOf(value, before, (target as Target)[key]);
};

const provideSymbol = (name: "dispose" | "asyncDispose", symbol: symbol): InstallStatus => {
  const before = Symbol[name];
  installSymbol(name, symbol);
  return statusOf(symbol, before, Symbol[name]);
};

const provideDisposer = (
  prototype: object | null | undefined,
  key: symbol,
  disposer: unknown,
): InstallStatus =>
  prototype ? provide(prototype, key, (prototype as Target)[key] || disposer) : "failed";

/**
 * Does what `erm-polyfill/auto` does, and reports on each feature. It can be called again.
 * @example
 * if (install().DisposableStack === "failed") console.warn("the globals are frozen");
 */
export const install = (): InstallReport => {
  // Other code may have set symbols of its own since ours were chosen. Those are in force.
  provideDisposer(
    DisposableStack.prototype,
    Symbol.dispose || dispose,
    DisposableStack.prototype.dispose,
  );
  provideDisposer(
    AsyncDisposableStack.prototype,
    Symbol.asyncDispose || asyncDispose,
    AsyncDisposableStack.prototype.disposeAsync,
  );
  // Not the first statement: there, the minifier of webpack 5.114 drops the whole function.
  const SuppressedError = selectSuppressedError();
  // Ours takes over the prototype of a faulty constructor.
  provide(SuppressedError.prototype, "constructor", SuppressedError);
  return {
    dispose: provideSymbol("dispose", dispose),
    asyncDispose: provideSymbol("asyncDispose", asyncDispose),
    SuppressedError: provide(globalObject, "SuppressedError", SuppressedError),
    DisposableStack: provide(globalObject, "DisposableStack", selectDisposableStack()),
    AsyncDisposableStack: provide(
      globalObject,
      "AsyncDisposableStack",
      selectAsyncDisposableStack(),
    ),
    iteratorDispose: provideDisposer(
      getPrototypeOf(getPrototypeOf([].keys()) as object),
      Symbol.dispose || dispose,
      iteratorDispose,
    ),
    asyncIteratorDispose: provideDisposer(
      getAsyncIteratorPrototype(),
      Symbol.asyncDispose || asyncDispose,
      asyncIteratorDispose,
    ),
  };
};
