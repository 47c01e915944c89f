// Node's own disposers destroy a stream at once, even one that is still writing after `end()`.
import { globalObject } from "../../realm/global-object.js";
import { bothClocks } from "./clocks.js";

interface Handle {
  /** Only this shows how far a socket has got with one large write. */
  readonly writeQueueSize?: number;
  /** The TCP connection under a TLS socket. */
  readonly _parent?: Handle | null;
}

/** What we use of one of Node's writable streams or sockets. */
interface Stream {
  readonly destroyed?: boolean;
  readonly errored?: unknown;
  readonly writableEnded?: boolean;
  readonly writableFinished: boolean;
  readonly writableLength: number;
  readonly readable?: boolean;
  readonly readableLength?: number;
  readonly readableHighWaterMark?: number;
  readonly readableDidRead?: boolean;
  readonly readableFlowing?: boolean | null;
  /** Of a socket, a file or a compressor. */
  readonly bytesWritten?: number;
  readonly bytesRead?: number;
  readonly _handle?: Handle | null;
  /** Of an HTTP/2 stream. */
  readonly rstCode?: number;
  readonly _transform?: unknown;
  readonly digest?: unknown;
  on(event: string, listener: () => void): unknown;
  listenerCount(event: string): number;
  resume(): unknown;
}

const CHECK_MS = 250;
/** We give up after 30 seconds without progress, so that a dead peer cannot hang the program. */
const STALLED_CHECKS = 120;
/** A peer that has been sent everything gets a second to close, or to reply. */
const QUIET_CHECKS = 4;
/** Many readers subscribe a moment late, so we wait a second before we decide that there is none. */
const UNREAD_CHECKS = 4;

const hasReader = (stream: Stream): boolean =>
  stream.listenerCount("data") + stream.listenerCount("readable") > 0;

/** A compressor may hold data that neither length shows. A hash keeps its result for `digest()`. */
const hasData = (stream: Stream): boolean =>
  !stream.digest && !!(stream.writableLength || stream.readableLength || stream.bytesWritten);

/**
 * A reader that calls `read()` has no listener between two calls, and may come back for the rest.
 */
const isUnreadTransform = (stream: Stream): boolean =>
  !!stream._transform &&
  !stream.readableFlowing &&
  !hasReader(stream) &&
  !(stream.readableFlowing === null && stream.readableDidRead && hasData(stream));

/** Whether a transform needs a reader to go on. If not, it is still working. */
const isBlocked = (stream: Stream): boolean =>
  stream.writableFinished || (stream.readableLength ?? 0) >= (stream.readableHighWaterMark || 1);

/** Whether a transform has finished, and has nothing for a reader that may yet come. */
const isSpent = (stream: Stream): boolean =>
  isUnreadTransform(stream) && stream.writableFinished && !hasData(stream);

/** A compressor finishes writing before it has given its output, so its reading side counts too. */
const isDone = (stream: Stream): boolean => stream.writableFinished && !stream.readable;

/**
 * Whether what comes out of a stream is made from its data, and is not a peer's reply. A duplex
 * that is no socket, such as one from `compose`, counts if something reads it.
 */
const hasOutput = (stream: Stream): boolean =>
  !!stream._transform || (stream.bytesRead === undefined && hasReader(stream));

/** A text that changes as the stream passes on its data. Output that piles up does not count. */
const progressOf = (stream: Stream): string =>
  [
    stream.writableLength,
    stream.bytesWritten,
    hasOutput(stream) && !isUnreadTransform(stream) && stream.readableLength,
    stream._handle?.writeQueueSize,
    stream._handle?._parent?.writeQueueSize,
  ].join();

/** Node 20 and 22 print a warning if this is asked of a compressor. */
const repliesOf = (stream: Stream): unknown => !stream._transform && stream.bytesRead;

/** A socket has passed on its data once it has finished writing. */
const isSent = (stream: Stream): boolean => stream.writableFinished && !hasOutput(stream);

/** A transform may still have output to make, even if it has finished writing. */
const holdsNothing = (stream: Stream): boolean =>
  !stream._transform && stream.writableFinished && !stream.readableLength;

/**
 * Waits until the stream is done, has failed or has stalled. Tells whether all its data went out.
 */
const drain = (stream: Stream): Promise<boolean> =>
  new Promise((resolve) => {
    let pauses = 0;
    let awaitsReader = !hasOutput(stream) && !!stream.readable && !hasReader(stream);
    const cancels = bothClocks().map((every) => {
      let [progress, replies] = [`${pauses},${progressOf(stream)}`, repliesOf(stream)];
      let [stalled, quiet] = [0, 0];
      return every(() => {
        stalled = `${pauses},${progressOf(stream)}` === progress ? stalled + 1 : 0;
        if (awaitsReader && stalled >= UNREAD_CHECKS && !hasReader(stream)) stream.resume();
        if (stream.readableFlowing || hasReader(stream)) awaitsReader = false;
        const isQuiet =
          !awaitsReader &&
          isSent(stream) &&
          repliesOf(stream) === replies &&
          !stream.readableLength;
        quiet = isQuiet ? quiet + 1 : 0;
        [progress, replies] = [`${pauses},${progressOf(stream)}`, repliesOf(stream)];
        if (quiet > QUIET_CHECKS) stop(true);
        else if (stalled >= UNREAD_CHECKS && isUnreadTransform(stream) && isBlocked(stream)) {
          stop(!hasData(stream));
        } else if (stalled >= STALLED_CHECKS) stop(holdsNothing(stream));
      }, CHECK_MS);
    });
    const stop = (isWhole: boolean): void => {
      for (const cancel of cancels) cancel();
      resolve(isWhole);
    };
    const stopIfDone = (): unknown => isDone(stream) && stop(true);
    stream.on("finish", stopIfDone);
    stream.on("end", stopIfDone);
    if (isUnreadTransform(stream)) stream.on("finish", () => isSpent(stream) && stop(true));
    stream.on("close", () => stop(isSent(stream) || holdsNothing(stream)));
    stream.on("error", () => stop(false));
    // A pipe pauses a transform when it has taken its fill. A `data` listener would take the data.
    if (repliesOf(stream) === undefined || stream._transform) stream.on("pause", () => pauses++);
    // To close a socket that has unread replies resets it, and the peer loses what it has not read.
    if (awaitsReader && (stream.bytesRead ?? stream.rstCode) !== undefined) stream.resume();
  });

/** Whether to destroy the target now could lose data. */
export const needsFlush = (target: object): target is Stream => {
  const stream = target as Stream;
  if (stream.destroyed !== false || !stream.listenerCount) return false;
  return stream.writableEnded ? !isDone(stream) : !stream._transform && stream.writableLength > 0;
};

/** Waits for a stream that has been ended. Warns if it is about to be destroyed with data. */
export const flush = async (stream: Stream): Promise<void> => {
  const isWhole = stream.writableEnded && !isSpent(stream) ? await drain(stream) : !hasData(stream);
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
    /^write/.test(`${error.syscall}`) || (errored === error && !!writableEnded && !writableFinished)
  );
};
