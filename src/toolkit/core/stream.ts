// What we read of one of Node's writable streams or sockets.

interface Handle {
  /** Only this shows how far a socket has got with one large write. */
  readonly writeQueueSize?: number;
  /** The TCP connection under a TLS socket. */
  readonly _parent?: Handle | null;
}

export interface Stream {
  readonly destroyed?: boolean;
  readonly errored?: unknown;
  readonly writableEnded: boolean;
  readonly writableFinished: boolean;
  readonly writableLength: number;
  /** Of a socket, a file or a compressor. */
  readonly bytesWritten?: number;
  on(event: string, listener: () => void): unknown;
  listenerCount(event: string): number;

  // Of a stream that can be read too.
  readonly readable: boolean;
  readonly readableLength: number;
  readonly readableHighWaterMark: number;
  readonly readableDidRead: boolean;
  readonly readableFlowing: boolean | null;
  resume(): unknown;

  /** Of a transform. */
  readonly _transform?: unknown;
  /** Of a hash. */
  readonly digest?: unknown;
  /** Of a socket. Node 20 and 22 print a warning if this is asked of a compressor. */
  readonly bytesRead?: number;
  /** Of a socket. */
  readonly _handle?: Handle | null;
  /** Of an HTTP/2 stream. */
  readonly rstCode?: number;
}

export const hasReader = (stream: Stream): boolean =>
  stream.listenerCount("data") + stream.listenerCount("readable") > 0;

/** A compressor may hold data that neither length shows. A hash keeps its result for `digest()`. */
export const hasData = (stream: Stream): boolean =>
  !stream.digest && !!(stream.writableLength || stream.readableLength || stream.bytesWritten);

/** A compressor finishes writing before it has given its output, so its reading side counts too. */
export const isDone = (stream: Stream): boolean => stream.writableFinished && !stream.readable;

/** A transform may still have output to make, even if it has finished writing. */
export const holdsNothing = (stream: Stream): boolean =>
  !stream._transform && stream.writableFinished && !stream.readableLength;
