// Node's own disposers destroy a stream at once, even one that is still writing after `end()`.
import { hasMethod, ignore } from "./values.js";

/** What we use of one of Node's streams. A plain `Readable` has no `writable…` properties. */
export interface Stream {
  readonly destroyed: boolean;
  readonly errored?: unknown;
  readonly writableEnded?: boolean;
  readonly writableFinished?: boolean;
  readonly writableLength?: number;
  readonly readable?: boolean;
  readonly readableLength?: number;
  /** No public property tells whether the end has been pushed, or whether the stream is piped. */
  readonly _readableState?: { readonly ended: boolean; readonly pipes?: unknown[] };
  on(event: string, listener: () => void): unknown;
  removeListener(event: string, listener: () => void): unknown;
}

/**
 * What a cleanup has left of a stream.
 * - `done`: nothing that the user wants is lost if the stream is destroyed now.
 * - `cut off`: it has data that it will never write.
 * - `has output`: it is about to give more. Only the user knows how long its reader may take.
 */
export type StreamState = "done" | "cut off" | "has output";

export const isStream = (target: object): target is Stream =>
  typeof (target as Stream).destroyed === "boolean" && hasMethod(target, "on");

const hasPushedEnd = (stream: Stream): boolean =>
  stream.writableEnded === undefined && !!stream._readableState?.ended;

const whenWritten = (stream: Stream): Promise<void> =>
  new Promise((resolve) => {
    for (const event of ["finish", "error", "close"]) stream.on(event, () => resolve());
  });

/** Runs a stream's cleanup. If the stream is then only writing its last data, waits for that. */
export const cleanUpStream = async (
  stream: Stream,
  cleanup: () => unknown,
): Promise<StreamState> => {
  const [wasDestroyed, hadPushedEnd] = [stream.destroyed, hasPushedEnd(stream)];
  // The disposal reports an error that comes now. Without a listener, it would crash the process.
  stream.on("error", ignore);
  const cleaning = cleanup();
  const isDestroyedAtOnce = stream.destroyed;
  await cleaning;

  // By `destroy()`, the cleanup gives up the data. A later close of an ended stream is another's.
  const isGivenUp = isDestroyedAtOnce || (stream.destroyed && !stream.writableEnded);
  if (isGivenUp && !wasDestroyed) return "done";

  const isEnded = stream.writableEnded || (hasPushedEnd(stream) && !hadPushedEnd);
  if (stream.readable && (isEnded || stream._readableState?.pipes?.length)) {
    stream.removeListener("error", ignore);
    return "has output";
  }

  if (!stream.writableEnded) return stream.writableLength ? "cut off" : "done";
  if (!stream.writableFinished && !stream.destroyed && !stream.errored) await whenWritten(stream);
  return stream.writableFinished && !stream.readableLength ? "done" : "cut off";
};
