// Node's own disposers destroy a stream at once, even one that is still writing after `end()`.
import { globalObject } from "../../realm/global-object.js";
import { bothClocks } from "./clocks.js";
import { holdsNothing, isDone, type Stream } from "./stream.js";
import { isSpent, kindOf, type Rules, type Stop, transform } from "./stream-kinds.js";

const CHECK_MS = 250;
/** A late reader gets a second to subscribe, and a quiet peer gets one to close or to reply. */
const CHECKS_PER_SECOND = 4;
/** We give up after 30 seconds without progress, so that a dead peer cannot hang the program. */
const STALLED_CHECKS = 120;

/** A function for one clock to call at each check. It counts that clock's time. */
const createCheck = (stream: Stream, rules: Rules, stop: Stop): (() => void) => {
  const progressNow = (): string =>
    [stream.writableLength, stream.bytesWritten, rules.progress?.()].join();
  let [progress, replies] = [progressNow(), rules.replies?.()];
  let [stalled, quiet] = [0, 0];
  return (): void => {
    stalled = progressNow() === progress ? stalled + 1 : 0;
    if (stalled >= CHECKS_PER_SECOND) rules.onIdle?.();
    quiet = rules.awaitsPeer?.() && rules.replies?.() === replies ? quiet + 1 : 0;
    [progress, replies] = [progressNow(), rules.replies?.()];
    if (quiet > CHECKS_PER_SECOND) stop(true);
    else if (stalled >= STALLED_CHECKS) stop(holdsNothing(stream));
  };
};

/**
 * Waits until the stream is done, has failed or has stalled. Tells whether all its data went out.
 */
const drain = (stream: Stream): Promise<boolean> =>
  new Promise((resolve) => {
    const stop: Stop = (isWhole) => {
      for (const cancel of cancels) cancel();
      resolve(isWhole);
    };
    const stopIfDone = (): unknown => isDone(stream) && stop(true);
    stream.on("finish", stopIfDone);
    stream.on("end", stopIfDone);
    stream.on("error", () => stop(false));
    const rules = kindOf(stream)(stream, stop);
    const cancels = bothClocks().map((every) => every(createCheck(stream, rules, stop), CHECK_MS));
  });

/** Whether to destroy the target now could lose data. */
export const needsFlush = (target: object): target is Stream => {
  const stream = target as Stream;
  if (stream.destroyed !== false || !stream.listenerCount) return false;
  if (kindOf(stream) === transform) {
    return stream.writableEnded && !isDone(stream) && !isSpent(stream);
  }
  return stream.writableEnded ? !isDone(stream) : stream.writableLength > 0;
};

/** Waits for a stream that has been ended. Warns if it is about to be destroyed with data. */
export const flush = async (stream: Stream): Promise<void> => {
  const isWhole = stream.writableEnded && (await drain(stream));
  // The stream's own disposer, which runs next, reports an error.
  if (isWhole || stream.errored) return;
  globalObject.process?.emitWarning?.(
    "attach: a stream was destroyed, and may not have passed on all its data",
  );
};

/**
 * Whether an error says that a stream's data was not written, whatever its code is. A premature
 * close does not: it says that the reader has left, as when a client cancels a download.
 */
export const isWriteError = (
  target: object,
  error: { code?: unknown; syscall?: unknown },
): boolean => {
  const { errored, writableEnded, writableFinished } = target as Stream;
  if (error.code === "ERR_STREAM_PREMATURE_CLOSE") return false;
  return (
    /^write/.test(`${error.syscall}`) || (errored === error && writableEnded && !writableFinished)
  );
};
