import { dispose } from "../realm/symbols.js";
import { SuppressedError } from "../suppressed-error/suppressed-error.js";

// A host's class is judged by what it does. Only lost cleanup, a hang or a wrong signature counts.

type StackClass = new () => { use(value: Disposable): unknown };

/**
 * The host's stack if it is sound, else `Own`. A sound one takes a sync resource (the async stack
 * of Bun 1.3.0 refuses), disposes it through the symbol in force, and ignores what its disposer
 * returns: to wait for that can hang.
 */
export const selectStack = <Stack extends StackClass>(Own: Stack, disposer: symbol): Stack => {
  const Host = (globalThis as Record<string, unknown>)[Own.name] as Stack | undefined;
  // An async stack that is merely late to start is harmless, so it needs no proof of the call.
  let selected = disposer === dispose ? Own : Host;
  try {
    if (Host) {
      const stack = new Host();
      stack.use({
        [dispose]() {
          selected = Host;
          return {
            // biome-ignore lint/suspicious/noThenProperty: it shows whether the result is awaited
            get then() {
              selected = Own;
              return undefined;
            },
          };
        },
      });
      (stack as unknown as Record<symbol, () => void>)[disposer]();
      return selected as Stack;
    }
  } catch {}
  return Own;
};

/** The host's SuppressedError if it has the standard's signature (Bun 1.1's has not), else ours. */
export const selectSuppressedError = (): typeof SuppressedError =>
  globalThis.SuppressedError?.length === 3 ? globalThis.SuppressedError : SuppressedError;
