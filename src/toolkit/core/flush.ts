// Node's own disposers destroy a stream at once, even one that is still writing after `end()`.

/** What we use of one of Node's writable streams or sockets. */
interface Stream {
  readonly destroyed?: boolean;
  readonly writableEnded?: boolean;
  readonly writableFinished: boolean;
  readonly writableLength: number;
  readonly readableLength?: number;
  /** `null` or missing, unless something reads from the stream. */
  readonly readableFlowing?: boolean | null;
  /** Only this shows how far a socket has got with one large write. */
  readonly _handle?: { readonly writeQueueSize?: number } | null;
  readonly _transform?: unknown;
  on(event: string, listener: () => void): unknown;
  resume(): unknown;
}

/** A stream that gets no further for this long may have no reader, so we stop waiting for it. */
const STALL_MS = 1000;

const backlogOf = (stream: Stream): number =>
  stream.writableLength +
  (stream._transform ? (stream.readableLength ?? 0) : (stream._handle?.writeQueueSize ?? 0));

/** A stream with something to read, such as a gzip stream in a pipe, is done only when it closes. */
const isDone = (stream: Stream): boolean =>
  stream.writableFinished && !stream.readableLength && stream.readableFlowing == null;

export const isFlushing = (target: object): target is Stream => {
  const stream = target as Stream;
  return !!stream.writableEnded && stream.destroyed === false && !isDone(stream);
};

/** Resolves when a stream has passed on its data, has failed, or has stalled. */
export const flush = (stream: Stream): Promise<void> =>
  new Promise((resolve) => {
    let backlog = backlogOf(stream);
    const timer = setInterval(() => {
      if (Object.is(backlogOf(stream), backlog)) stop();
      backlog = backlogOf(stream);
    }, STALL_MS);
    const stop = (): void => {
      clearInterval(timer);
      resolve();
    };
    // A transform's output is progress too.
    if (stream._transform && stream.readableFlowing != null)
      stream.on("data", () => (backlog = Infinity));
    stream.on("finish", () => {
      if (isDone(stream)) stop();
      // To close a socket that has unread replies resets it, and the peer loses what it has not read.
      else if (!stream._transform && stream.readableFlowing === null) stream.resume();
    });
    // The stream's own disposer, which runs next, reports the error.
    stream.on("error", stop);
    stream.on("close", stop);
  });
