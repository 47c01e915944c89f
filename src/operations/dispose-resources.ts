import { SelectedSuppressedError } from "../suppressed-error/select.js";
import { callDisposer } from "./call-disposer.js";
import { type DisposableResourceStack, SYNC_DISPOSE, type ThrowCompletion } from "./records.js";

/** The completion after `error` is thrown on top of what went before. */
export const suppress = (
  error: unknown,
  completion: ThrowCompletion | undefined,
): ThrowCompletion => ({
  error: completion
    ? new SelectedSuppressedError(error, completion.error, "a disposer threw after an error")
    : error,
});

/**
 * https://tc39.es/ecma262/#sec-disposeresources
 *
 * A function that awaits must be async, so the steps that await are in `disposeResourcesAsync`.
 */
export const disposeResources = (
  disposableResourceStack: DisposableResourceStack | undefined,
  completion?: ThrowCompletion,
): void => {
  for (let resource = disposableResourceStack?.top; resource; resource = resource.next) {
    try {
      callDisposer(resource);
    } catch (error) {
      completion = suppress(error, completion);
    }
  }
  if (completion) throw completion.error;
};

/** https://tc39.es/ecma262/#sec-disposeresources, for the resources of an async stack. */
export const disposeResourcesAsync = async (
  disposableResourceStack: DisposableResourceStack | undefined,
  completion?: ThrowCompletion,
): Promise<void> => {
  let needsAwait = false;
  let hasAwaited = false;
  for (let resource = disposableResourceStack?.top; resource; resource = resource.next) {
    try {
      if (!resource.method) {
        needsAwait = true;
      } else if (resource.kind === SYNC_DISPOSE) {
        // This does what GetDisposeMethod's wrapper would: it drops the result, and awaits after a
        // throw too.
        try {
          callDisposer(resource);
        } finally {
          hasAwaited = true;
          await undefined;
        }
      } else {
        const result = callDisposer(resource);
        hasAwaited = true;
        await result;
      }
    } catch (error) {
      completion = suppress(error, completion);
    }
  }
  if (needsAwait && !hasAwaited) await undefined;
  if (completion) throw completion.error;
};
