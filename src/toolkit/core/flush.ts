// Node's own disposers destroy a stream at once, even one that is still writing after `end()`.

/** What we read of one of Node's writable streams or sockets. */
interface Stream {
  readonly destroyed?: boolean;
  readonly writableEnded?: boolean;
  readonly writableFinished: boolean;
  readonly writableLength: number;
  /** `null` or missing, unless something reads from the stream. */
  readonly readableFlowing?: boolean | null;
  /** Only this shows how far a socket has got with one large write. */
  readonly _handle?: { readonly writeQueueSize?: number } | null;
  once(event: string, listener: () => void): unknown;
}

/** A stream that writes nothing for this long may have no reader, so we stop waiting for it. */
const STALL_MS = 1000;

const backlogOf = (stream: Stream): number =>
  stream.writableLength + (stream._handle?.writeQueueSize ?? 0);

/** A stream that is read from, such as a gzip stream in a pipe, still has data when it has finished. */
const isDrained = (stream: Stream): boolean =>
  stream.writableFinished && stream.readableFlowing == null;

export const isFlushing = (target: object): target is Stream => {
  const stream = target as Stream;
  return !!stream.writableEnded && stream.destroyed === false && !isDrained(stream);
};

/** Resolves when a stream has written its data, has failed, or has stalled. */
export const flush = (stream: Stream): Promise<void> =>
  new Promise((resolve) => {
    let backlog = backlogOf(stream);
    const timer = setInterval(() => {
      if (!(backlogOf(stream) < backlog)) stop();
      backlog = backlogOf(stream);
    }, STALL_MS);
    const stop = (): void => {
      clearInterval(timer);
      resolve();
    };
    stream.once("finish", () => isDrained(stream) && stop());
    // The stream's own disposer, which runs next, reports the error.
    stream.once("error", stop);
    stream.once("close", stop);
  });
