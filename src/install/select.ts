import { AsyncDisposableStack } from "../builtins/async-disposable-stack.js";
import { DisposableStack } from "../builtins/disposable-stack.js";
import { asyncDispose, dispose } from "../realm/symbols.js";
import { SuppressedError } from "../suppressed-error/suppressed-error.js";

// A host's class is judged by what it does. Only lost cleanup, a hang or a wrong signature counts.

/** The host's class of the same name as `Own`, if a stack of it passes the probe. Else `Own`. */
const selectStack = <Stack>(
  Own: new () => Stack,
  isSound: (stack: Stack) => unknown,
): (new () => Stack) => {
  const Host = (globalThis as Record<string, unknown>)[Own.name] as typeof Own | undefined;
  try {
    if (Host && isSound(new Host())) return Host;
  } catch {}
  return Own;
};

/** A sound one disposes a resource, through the symbol in force. */
export const selectDisposableStack = (): typeof DisposableStack =>
  selectStack(DisposableStack, (stack) => {
    let calls = 0;
    stack.use({ [dispose]: () => calls++ });
    stack[dispose]();
    return calls;
  });

/**
 * A sound one takes a sync resource (that of Bun 1.3.0 refuses), and ignores what its disposer
 * returns: to wait for that can hang. A late start is harmless, so the call needs no proof.
 */
export const selectAsyncDisposableStack = (): typeof AsyncDisposableStack =>
  selectStack(AsyncDisposableStack, (stack) => {
    let reads = 0;
    stack.use({
      [dispose]: () => ({
        // biome-ignore lint/suspicious/noThenProperty: it shows whether the result is awaited
        get then() {
          return reads++;
        },
      }),
    });
    stack[asyncDispose]();
    return !reads;
  });

/** The host's SuppressedError if it has the standard's signature (Bun 1.1's has not), else ours. */
export const selectSuppressedError = (): typeof SuppressedError =>
  globalThis.SuppressedError?.length === 3 ? globalThis.SuppressedError : SuppressedError;
