import { asyncIteratorDispose, iteratorDispose } from "../builtins/iterator-disposers.js";
import { getPrototypeOf } from "../realm/intrinsics.js";
import { defineHidden } from "../realm/properties.js";
import { asyncDispose, dispose } from "../realm/symbols.js";
import { installSymbol } from "./install-symbol.js";
import {
  selectAsyncDisposableStack,
  selectDisposableStack,
  selectSuppressedError,
} from "./select.js";

/**
 * - `kept`: the host had a sound one.
 * - `installed`: the host had none.
 * - `replaced`: the host had a faulty one.
 * - `failed`: it could not be installed, for instance because its place is frozen.
 */
export type InstallStatus = "kept" | "installed" | "replaced" | "failed";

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

/** Has `define` put `value` in place unless it is there, and tells what became of it. */
const provide = (
  target: object,
  key: PropertyKey,
  value: unknown,
  define: () => unknown = () => before === value || defineHidden(target, key, value),
  before: unknown = (target as Target)[key],
): InstallStatus => {
  define();
  if ((target as Target)[key] !== value) return "failed";
  if (before === value) return "kept";
  return before ? "replaced" : "installed";
};

const provideSymbol = (name: "dispose" | "asyncDispose", symbol: symbol): InstallStatus =>
  provide(Symbol, name, symbol, () => installSymbol(name, symbol));

/** `kind` is the prototype of one kind of iterator; all kinds inherit from the object above it. */
const provideDisposer = (kind: unknown, key: symbol, disposer: unknown): InstallStatus => {
  const prototype = kind && (getPrototypeOf(kind) as Target);
  return prototype ? provide(prototype, key, (prototype as Target)[key] || disposer) : "failed";
};

/**
 * Does what `erm-polyfill/auto` does, and reports on each feature. It can be called again.
 * @example
 * if (install().DisposableStack === "failed") console.warn("the globals are frozen");
 */
export const install = (): InstallReport => {
  const SuppressedError = selectSuppressedError();
  // Ours takes over the prototype of a faulty constructor.
  provide(SuppressedError.prototype, "constructor", SuppressedError);
  // A build that lowers async generators leaves a plain function here, or a sync generator.
  const asyncGenerators = (getPrototypeOf(async function* () {}) as { prototype?: Target })
    .prototype;
  return {
    dispose: provideSymbol("dispose", dispose),
    asyncDispose: provideSymbol("asyncDispose", asyncDispose),
    SuppressedError: provide(globalThis, "SuppressedError", SuppressedError),
    DisposableStack: provide(globalThis, "DisposableStack", selectDisposableStack()),
    AsyncDisposableStack: provide(globalThis, "AsyncDisposableStack", selectAsyncDisposableStack()),
    iteratorDispose: provideDisposer(getPrototypeOf([].keys()), dispose, iteratorDispose),
    asyncIteratorDispose: provideDisposer(
      asyncGenerators?.[Symbol.asyncIterator] && asyncGenerators,
      asyncDispose,
      asyncIteratorDispose,
    ),
  };
};
