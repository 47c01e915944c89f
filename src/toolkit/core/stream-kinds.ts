// The four kinds of stream, and what each adds to the wait in flush.ts.
import { hasData, hasReader, holdsNothing, type Stream } from "./stream.js";

export interface Rules {
  /** Values that change as the stream makes progress, besides those that every kind has. */
  progress?(): unknown[];
  /** Runs at each check once a second has passed without progress. */
  onIdle?(): void;
  /** Whether all that is left is to wait for the peer, which then gets a second of silence. */
  awaitsPeer?(): boolean;
  /** A value that changes when the peer replies. */
  replies?(): unknown;
}

/** Ends the wait. `isWhole` tells whether all the data went out. */
export type Stop = (isWhole: boolean) => void;

/** Starts to watch a stream of one kind. */
type Kind = (stream: Stream, stop: Stop) => Rules;

/** A stream that is only written to, such as a file. */
const sink: Kind = (stream, stop) => {
  stream.on("close", () => stop(stream.writableFinished));
  return {};
};

/**
 * A reader that calls `read()` has no listener between two calls, and may come back for the rest.
 */
const isUnread = (stream: Stream): boolean =>
  !stream.readableFlowing &&
  !hasReader(stream) &&
  !(stream.readableFlowing === null && stream.readableDidRead && hasData(stream));

/** Whether a transform has finished, and has nothing for a reader that may yet come. */
export const isSpent = (stream: Stream): boolean =>
  isUnread(stream) && stream.writableFinished && !hasData(stream);

/** Its output is made from its data, so the data has gone out only when a reader has taken it. */
export const transform: Kind = (stream, stop) => {
  // A pipe pauses a stream when it has taken its fill. A `data` listener would take the data.
  let pauses = 0;
  stream.on("pause", () => pauses++);
  stream.on("close", () => stop(false));
  if (isUnread(stream)) stream.on("finish", () => isSpent(stream) && stop(true));
  return {
    // Output that piles up unread is not progress.
    progress: () => [pauses, !isUnread(stream) && stream.readableLength],
    onIdle(): void {
      // A transform that is not blocked is still working, as one that stores rows is.
      const isBlocked =
        stream.writableFinished || stream.readableLength >= (stream.readableHighWaterMark || 1);
      if (isUnread(stream) && isBlocked) stop(!hasData(stream));
    },
  };
};

/** What comes out of it is a peer's reply, so its data has gone out once it has been written. */
const socket: Kind = (stream, stop) => {
  stream.on("close", () => stop(stream.writableFinished));
  // To close a socket that has unread replies resets it, and the peer loses what it has not read.
  if (stream.readable && !hasReader(stream)) stream.resume();
  return {
    progress: () => [stream._handle?.writeQueueSize, stream._handle?._parent?.writeQueueSize],
    awaitsPeer: () => holdsNothing(stream),
    replies: () => stream.bytesRead,
  };
};

/**
 * Any other duplex, such as an HTTP/2 stream, a gRPC call or the result of `compose`. If it is
 * read, we wait for all of its output. If not, its output counts as a peer's reply.
 */
const duplex: Kind = (stream, stop) => {
  let pauses = 0;
  stream.on("pause", () => pauses++);
  stream.on("close", () =>
    stop(hasReader(stream) ? holdsNothing(stream) : stream.writableFinished),
  );
  // A stream that has had a reader is never resumed, because the reader may come back.
  let awaitsReader = !hasReader(stream);
  // An HTTP/2 stream does not wait for a reader, or each unread request would take a second.
  if (awaitsReader && stream.rstCode !== undefined) stream.resume();
  const isUndecided = (): boolean => {
    if (stream.readableFlowing || hasReader(stream)) awaitsReader = false;
    return awaitsReader;
  };
  return {
    progress: () => [pauses, hasReader(stream) && stream.readableLength],
    onIdle: () => isUndecided() && stream.resume(),
    awaitsPeer: () => !isUndecided() && !hasReader(stream) && holdsNothing(stream),
  };
};

export const kindOf = (stream: Stream): Kind => {
  if (stream._transform) return transform;
  if (stream.bytesRead !== undefined) return socket;
  return stream.readable ? duplex : sink;
};
