import { fail } from "../../operations/checks.js";
import { getGlobalObject } from "../../realm/global-object.js";
import { BaseAsyncResource } from "../core/base-async-resource.js";
import { nameClass } from "../core/name-class.js";
import { aliasToRivals } from "../core/register.js";
import type { WatchableResource } from "../core/resource.js";
import { noteOpening } from "../core/tracking.js";
import { hasMethod, ignore } from "../core/values.js";
import { requireGlobal, type Signal } from "./host.js";

type Granted = Pick<LockHandle, "name" | "mode">;

export interface LockOptions {
  /** `exclusive` by default. */
  mode?: "exclusive" | "shared";
  /** Resolves to `null` if the lock is not free. */
  ifAvailable?: boolean;
  /** Takes the lock away from whoever holds it, without waiting. */
  steal?: boolean;
  /** Gives up the wait. It has no effect once the lock is granted. */
  signal?: Signal;
  /** A LockManager in place of `navigator.locks`. */
  locks?: Locks;
}

/** What `lock` needs of a LockManager. */
type Locks = {
  request(
    name: string,
    options: Omit<LockOptions, "locks">,
    callback: (lock: Granted | null) => unknown,
  ): Promise<unknown>;
  query?(): Promise<unknown>;
};

/** A Web Lock that is held. */
export interface LockHandle extends WatchableResource {
  readonly name: string;
  readonly mode: "exclusive" | "shared";
  /** Aborts if the lock is stolen. */
  readonly signal: Signal;
  /** Releases the lock. Every call resolves only once it is released. */
  disposeAsync(): Promise<void>;
}

class HeldLock extends BaseAsyncResource implements LockHandle {
  readonly name: string;
  readonly mode: LockHandle["mode"];
  readonly signal: Signal;
  #released: Promise<void> | undefined;

  constructor({ name, mode }: Granted, signal: Signal, release: () => Promise<void>) {
    super({ release });
    this.name = name;
    this.mode = mode;
    this.signal = signal;
  }

  override disposeAsync(): Promise<void> {
    this.#released = this.#released ?? super.disposeAsync();
    return this.#released;
  }
}

nameClass(HeldLock, "LockHandle");

/**
 * On Node, a request that waits does not keep its thread alive, so a worker would exit without its
 * lock. A port that listens does keep it alive. Fake timers would run a timer for ever.
 */
const stayAliveUntil = <Result>(waiting: Promise<Result>): Promise<Result> => {
  const { MessageChannel } = getGlobalObject();
  if (!MessageChannel) return waiting;
  const { port1 } = new MessageChannel();
  port1.onmessage = ignore;
  return waiting.finally(() => port1.close());
};

/**
 * Takes a Web Lock, and holds it until the handle is disposed.
 * @example
 * await using held = await lock("sync");
 * await fetch("/sync", { signal: held.signal });
 */
export function lock(
  name: string,
  options?: LockOptions & { ifAvailable?: false },
): Promise<LockHandle>;
/**
 * With `ifAvailable`, resolves to `null` if the lock is not free.
 * @example
 * await using held = await lock("sync", { ifAvailable: true });
 * if (held) await fetch("/sync");
 */
export function lock(name: string, options?: LockOptions): Promise<LockHandle | null>;
export function lock(name: string, options: LockOptions = {}): Promise<LockHandle | null> {
  if (typeof name !== "string") fail("lock", "name is not a string");
  if (typeof options !== "object" || !options) fail("lock", "options is not an object");
  const { locks = getGlobalObject().navigator?.locks, mode, ifAvailable, steal, signal } = options;
  if (options.locks !== undefined && !hasMethod(locks, "request"))
    fail("lock", "locks is not a LockManager");
  const opened = noteOpening("lock", lock);

  const waiting = new Promise<LockHandle | null>((resolve, reject) => {
    const manager: Locks =
      locks ?? fail("lock", "this host has no Web Locks; a page needs a secure context for them");
    const loss = new (requireGlobal("AbortController", "lock"))();

    /** The lock is held until the promise from here resolves. */
    const hold = (granted: Granted | null): void | Promise<void> => {
      // It can be stolen between the grant and this call.
      if (!granted || loss.signal.aborted) return resolve(null);
      return new Promise((release) => {
        const handle = new HeldLock(granted, loss.signal, async () => {
          release();
          await request;
          // Chromium settles the request before other threads can see the release. A query
          // queues behind the release, so its answer proves it.
          await manager.query?.().catch(ignore);
        });
        aliasToRivals(handle);
        opened?.(handle);
        resolve(handle);
      });
    };

    // It rejects if the lock is never granted, and also, later, if it is stolen.
    const request = manager
      .request(name, { mode, ifAvailable, steal, signal }, hold)
      .catch((error: unknown) => {
        reject(error);
        loss.abort(error);
      });
  });
  return stayAliveUntil(waiting);
}
