import { ASYNC, type Mode, SYNC } from "../core/mode.js";
import type { AsyncResource, Disposal, Resource } from "../core/resource.js";
import { tracking } from "../core/tracking.js";
import { named, requireNoArguments } from "./container.js";
import { Holdings } from "./holdings.js";

interface Content<T> {
  /** The resource in the slot, if any. */
  readonly value: T | undefined;
  /** Empties the slot, and hands its resource back undisposed. */
  detach(): T | undefined;
}

export interface DisposableSlot<T extends Disposable = Disposable> extends Content<T>, Resource {
  /** Takes a resource, disposes the one that it replaces, and returns the new one. */
  set<Added extends T | null | undefined>(resource: Added): Added;
  /** Disposes the resource. The slot stays usable. */
  clear(): void;
}

export interface AsyncDisposableSlot<
  T extends AsyncDisposable | Disposable = AsyncDisposable | Disposable,
> extends Content<T>,
    AsyncResource {
  /** Takes a resource at once. Resolves when the one that it replaces is disposed. */
  set(resource: T | null | undefined): Promise<void>;
  /** Disposes the resource. The slot stays usable. */
  clear(): Promise<void>;
}

const defineSlot = <Class>(mode: Mode, name: string): Class =>
  named(
    name,
    class extends mode.Resource implements Content<unknown> {
      readonly #holdings = new Holdings(mode, this);

      constructor(...args: unknown[]) {
        requireNoArguments(args, name);
        super(() => this.#holdings.close());
        tracking.observer?.opening(name)(this);
      }

      get value(): unknown {
        return this.#holdings.members.keys().next().value;
      }

      set(resource: unknown): unknown {
        const holdings = this.#holdings;
        holdings.admit(resource, `${name}.set`);
        return holdings.dispose(
          [...holdings.members.keys()].filter((member) => member !== resource || holdings.isClosed),
          mode.hint ? undefined : resource,
        );
      }

      detach(): unknown {
        return this.#holdings.remove(this.value)?.value;
      }

      clear(): Disposal {
        return this.#holdings.clear();
      }
    },
  );

/**
 * An owner of one replaceable resource.
 * @example
 * using frame = new DisposableSlot<DisposableStack>();
 * const stack = frame.set(new DisposableStack()); // disposes the last frame's
 */
export const DisposableSlot: new <T extends Disposable = Disposable>() => DisposableSlot<T> =
  /* @__PURE__ */ defineSlot(SYNC, "DisposableSlot");

/**
 * An owner of one replaceable resource, async or sync. Its disposal waits for those under way.
 * @example
 * await using log = new AsyncDisposableSlot<FileHandle>();
 * await log.set(await open(nextPath, "a"));
 */
export const AsyncDisposableSlot: new <
  T extends AsyncDisposable | Disposable = AsyncDisposable | Disposable,
>() => AsyncDisposableSlot<T> = /* @__PURE__ */ defineSlot(ASYNC, "AsyncDisposableSlot");
