// `await using` calls just one disposer, so an attached one must also run the one that the target has.
import { fail } from "../../operations/checks.js";
import { suppress } from "../../operations/dispose-resources.js";
import type { Method, ThrowCompletion } from "../../operations/records.js";
import { apply } from "../../realm/intrinsics.js";
import { isObject } from "../../realm/is-object.js";
import { cleanUpStream, isStream, type Stream, type StreamState } from "./stream.js";

const PREMATURE_CLOSE = "ERR_STREAM_PREMATURE_CLOSE";

const HAS_OUTPUT =
  "stream still has output; in the cleanup, return a promise for its end, or call destroy()";

const isPrematureClose = (error: unknown): boolean =>
  isObject(error) && error.code === PREMATURE_CLOSE;

/** How Node's own disposers say that a stream, a server or a file is closed already. */
const isAlreadyClosed = (error: unknown): boolean =>
  isPrematureClose(error) ||
  (isObject(error) &&
    (error.code === "ERR_SERVER_NOT_RUNNING" ||
      (error.code === "EBADF" && error.syscall === "close")));

/** Whether a stream's own disposer only says again that the stream has failed. */
const isRepeat = (error: unknown, failure: ThrowCompletion): boolean =>
  error === failure.error || isPrematureClose(error);

/** The stream's own error, or else one with the code that Node's `pipeline` would give. */
const lossOf = (stream: Stream, caller: string): unknown =>
  stream.errored ??
  Object.assign(new Error(`${caller}: stream was closed before it had finished writing`), {
    code: PREMATURE_CLOSE,
  });

/** An async disposer that awaits `cleanup`, and then runs the target's `own` disposer once. */
export const combinedDisposer = (
  target: object,
  cleanup: () => unknown,
  own: Method | undefined,
  caller: string,
): Method => {
  const stream = own && isStream(target) ? target : undefined;
  return async (): Promise<void> => {
    const next = own;
    own = undefined;
    let state: StreamState | undefined;
    let failure: ThrowCompletion | undefined;
    try {
      if (stream && next) state = await cleanUpStream(stream, cleanup);
      else await cleanup();
    } catch (error) {
      failure = { error };
    }
    if (state === "has output") fail(caller, HAS_OUTPUT);
    if (state === "cut off") failure = { error: lossOf(stream as Stream, caller) };
    try {
      if (next) await apply(next, target, []);
    } catch (error) {
      const isKnown = failure ? stream && isRepeat(error, failure) : isAlreadyClosed(error);
      // A loss is reported once. This error is the better reason, such as a file that did not open.
      if (!isKnown) failure = state === "cut off" ? { error } : suppress(error, failure);
    }
    if (failure) throw failure.error;
  };
};
