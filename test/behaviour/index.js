import { asyncStack } from "./async-stack.js";
import { globals } from "./globals.js";
import { stacks } from "./stacks.js";
import { suppressedError } from "./suppressed-error.js";

/**
 * The one behaviour suite, for every entry and engine. `api` has the three classes and the two
 * symbols; `isOurs` adds what we promise beyond the standard, and `isGlobal` what only /auto does.
 */
export function behaviour(test, api) {
  stacks(test, api);
  asyncStack(test, api);
  suppressedError(test, api);
  if (api.isGlobal) globals(test, api);
}

export const globalApi = () => ({
  DisposableStack,
  AsyncDisposableStack,
  SuppressedError,
  dispose: Symbol.dispose,
  asyncDispose: Symbol.asyncDispose,
  isGlobal: true,
});
