// Node's own disposers destroy a stream at once, even one that is still writing after `end()`.
import { hasMethod } from "./values.js";

/** What we use of one of Node's streams. A plain `Readable` has no `writable…` properties. */
export interface Stream {
  readonly destroyed: boolean;
  readonly errored?: unknown;
  readonly writableEnded?: boolean;
  readonly writableFinished?: boolean;
  readonly writableLength?: number;
  readonly readable?: boolean;
  readonly readableEnded?: boolean;
  readonly readableLength?: number;
  /** Of a transform. */
  readonly _transform?: unknown;
  /** Whether the stream has been ended, and each write has completed. */
  readonly _writableState?: { readonly finalCalled: boolean };
  /** No public property tells whether the end has been pushed, or whether the stream is piped. */
  readonly _readableState?: { readonly ended: boolean; readonly pipes?: unknown[] };
  on(event: string, listener: (error: unknown) => void): unknown;
  removeListener(event: string, listener: (error: unknown) => void): unknown;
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

/**
 * Whether an ended stream has passed on all its data. `for await` destroys a socket that it has read
 * to the end, a moment before the socket would say that it has finished.
 */
const isWhole = (stream: Stream): boolean =>
  !(stream._transform && stream.readableLength) &&
  !!(stream.writableFinished || (stream.readableEnded && stream._writableState?.finalCalled));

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
  const errors: unknown[] = [];
  const noteError = (error: unknown): void => void errors.push(error);
  stream.on("error", noteError);
  const cleaning = cleanup();
  const isDestroyedAtOnce = stream.destroyed;
  await cleaning;

  // By `destroy()`, the cleanup gives up the data.
  if (isDestroyedAtOnce && !wasDestroyed) return "done";
  // If nobody has ended the stream, nobody has asked for all its data to be written.
  if (stream.destroyed && !stream.writableEnded) return "done";

  const isEnded = stream.writableEnded || (hasPushedEnd(stream) && !hadPushedEnd);
  if (stream.readable && (isEnded || stream._readableState?.pipes?.length)) {
    stream.removeListener("error", noteError);
    return "has output";
  }

  if (!stream.writableEnded) return stream.writableLength ? "cut off" : "done";
  const hasFailed = stream.destroyed || stream.errored || errors.length;
  if (!stream.writableFinished && !hasFailed) await whenWritten(stream);
  if (isWhole(stream)) return "done";
  // Some streams emit their error, and do not keep it in `errored`.
  if (errors.length) throw errors[0];
  return "cut off";
};
