import { AsyncDisposableStack } from "../builtins/async-disposable-stack.js";
import { DisposableStack } from "../builtins/disposable-stack.js";
import { getGlobalObject } from "../realm/global-object.js";
import { asyncDispose, dispose } from "../realm/symbols.js";

// A host's class is judged by what it does. Only lost cleanup, a hang or a wrong signature counts.
// The probes' disposers are bound functions, which the stacks of Node 24 and Deno 2.3 refuse.

/** The host's class if it disposes a resource, through our symbol. Otherwise, our class. */
export const selectDisposableStack = (): typeof DisposableStack => {
  try {
    const Host: unknown = getGlobalObject().DisposableStack;
    let calls = 0;
    const stack = new (Host as typeof DisposableStack)();
    stack.use({ [dispose]: (() => calls++).bind(0) });
    stack[dispose]();
    if (calls) return Host as typeof DisposableStack;
  } catch {}
  return DisposableStack;
};

/**
 * The host's class if it takes a sync resource (that of Bun 1.3.0 refuses), and ignores what its
 * disposer returns: to wait for that can hang. We do not check that the disposer has run yet,
 * because a class that calls it a moment later loses no cleanup.
 */
export const selectAsyncDisposableStack = (): typeof AsyncDisposableStack => {
  try {
    const Host: unknown = getGlobalObject().AsyncDisposableStack;
    let reads = 0;
    const stack = new (Host as typeof AsyncDisposableStack)();
    stack.use({
      [dispose]: (() => ({
        // biome-ignore lint/suspicious/noThenProperty: it shows whether the result is awaited
        get then() {
          return reads++;
        },
      })).bind(0),
    });
    stack[asyncDispose]();
    if (!reads) return Host as typeof AsyncDisposableStack;
  } catch {}
  return AsyncDisposableStack;
};
