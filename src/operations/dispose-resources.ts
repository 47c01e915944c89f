import { apply } from "../realm/intrinsics.js";
import { SuppressedError } from "../suppressed-error/suppressed-error.js";
import {
  ADOPTED,
  type DisposableResource,
  type Method,
  SYNC_DISPOSE,
  type ThrowCompletion,
} from "./records.js";

/** JavaScriptCore turns `apply` into a plain call for a rest array, but not for `[]`. */
const argumentList = (...list: unknown[]): unknown[] => list;

const callDisposer = ({ value, method, hint }: DisposableResource): unknown =>
  hint === ADOPTED ? (method as Method)(value) : apply(method as Method, value, argumentList());

/** GetDisposeMethod's wrapper for a sync disposer: drops its result, and rejects if it throws. */
const callSyncDisposer = async (resource: DisposableResource): Promise<void> => {
  callDisposer(resource);
};

/** The completion after `error` is thrown on top of what went before. */
export const suppress = (
  error: unknown,
  completion: ThrowCompletion | undefined,
): ThrowCompletion => ({
  error: completion ? new SuppressedError(error, completion.error) : error,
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
      if (resource.method) {
        const result =
          resource.hint === SYNC_DISPOSE ? callSyncDisposer(resource) : callDisposer(resource);
        hasAwaited = true;
        await result;
      } else {
        needsAwait = true;
      }
    } catch (error) {
      completion = suppress(error, completion);
    }
  }
  if (needsAwait && !hasAwaited) await undefined;
  if (completion) throw completion.error;
};
