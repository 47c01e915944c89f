import { SuppressedErrorInForce } from "../suppressed-error/in-force.js";
import { callDisposer } from "./call-disposer.js";
import { type DisposableResource, SYNC_DISPOSE, type ThrowCompletion } from "./records.js";

/** The completion after `error` is thrown on top of what went before. */
export const suppress = (
  error: unknown,
  completion: ThrowCompletion | undefined,
): ThrowCompletion => ({
  error: completion
    ? new SuppressedErrorInForce(error, completion.error, "a disposer threw after an error")
    : error,
});

/** DisposeResources for `sync-dispose` resources, from `resource` down. */
export const disposeResources = (
  resource: DisposableResource | undefined,
  completion?: ThrowCompletion,
): void => {
  for (; resource; resource = resource.next) {
    try {
      if (resource.method) callDisposer(resource);
    } catch (error) {
      completion = suppress(error, completion);
    }
  }
  if (completion) throw completion.error;
};

/** DisposeResources for `async-dispose` resources, from `resource` down. */
export const disposeResourcesAsync = async (
  resource: DisposableResource | undefined,
  completion?: ThrowCompletion,
): Promise<void> => {
  let needsAwait = false;
  let hasAwaited = false;
  for (; resource; resource = resource.next) {
    try {
      if (!resource.method) {
        needsAwait = true;
      } else if (resource.hint === SYNC_DISPOSE) {
        // As GetDisposeMethod's wrapper has it: the result is dropped, and a throw is awaited too.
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
