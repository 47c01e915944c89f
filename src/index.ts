export { type InstallReport, install } from "./install/install.js";
export { AsyncDisposableStack, DisposableStack, SuppressedError } from "./install/ponyfill.js";
export { asyncDispose, dispose } from "./realm/symbols.js";

/** What `using` and `DisposableStack.use` take: an object with a `[dispose]()` method. */
export type Disposable = globalThis.Disposable;

/** What `await using` waits for: an object with an `[asyncDispose]()` method. */
export type AsyncDisposable = globalThis.AsyncDisposable;
