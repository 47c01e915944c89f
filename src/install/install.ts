import { getAsyncIteratorPrototype } from "../realm/async-iterator-prototype.js";
import { getGlobalObject } from "../realm/global-object.js";
import { asyncDispose, dispose } from "../realm/symbols.js";
import { selectSuppressedError } from "../suppressed-error/select.js";
import { defineGlobals } from "./define-globals.js";
import { selectAsyncDisposableStack, selectDisposableStack } from "./select.js";

/**
 * - `kept`: the runtime had one that works.
 * - `installed`: the runtime had none.
 * - `replaced`: the runtime had a faulty one.
 * - `failed`: it could not be installed, for instance because the object that should hold it is
 *   frozen.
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

type Feature = keyof InstallReport;

/** What the runtime has for each feature just now. */
const readFeatures = (): Record<Feature, unknown> => ({
  dispose: Symbol.dispose,
  asyncDispose: Symbol.asyncDispose,
  SuppressedError: getGlobalObject().SuppressedError,
  DisposableStack: getGlobalObject().DisposableStack,
  AsyncDisposableStack: getGlobalObject().AsyncDisposableStack,
  iteratorDispose: Reflect.get([].keys(), Symbol.dispose || dispose),
  asyncIteratorDispose: Reflect.get(
    getAsyncIteratorPrototype() ?? {},
    Symbol.asyncDispose || asyncDispose,
  ),
});

/**
 * Does what `erm-polyfill/auto` does, and reports on each feature. It can be called again.
 * @example
 * if (install().DisposableStack === "failed") console.warn("the globals are frozen");
 */
export const install = (): InstallReport => {
  const before = readFeatures();
  defineGlobals();
  const after = readFeatures();
  const statusOf = (feature: Feature, wanted: unknown = after[feature]): InstallStatus => {
    if (!wanted || after[feature] !== wanted) return "failed";
    if (before[feature] === wanted) return "kept";
    return before[feature] ? "replaced" : "installed";
  };
  return {
    dispose: statusOf("dispose", dispose),
    asyncDispose: statusOf("asyncDispose", asyncDispose),
    SuppressedError: statusOf("SuppressedError", selectSuppressedError()),
    DisposableStack: statusOf("DisposableStack", selectDisposableStack()),
    AsyncDisposableStack: statusOf("AsyncDisposableStack", selectAsyncDisposableStack()),
    iteratorDispose: statusOf("iteratorDispose"),
    asyncIteratorDispose: statusOf("asyncIteratorDispose"),
  };
};
