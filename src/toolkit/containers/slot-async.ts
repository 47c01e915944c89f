import { BaseAsyncResource } from "../core/base-async-resource.js";
import { getMethodToAwait } from "../core/member-method.js";
import { nameClass } from "../core/name-class.js";
import { AsyncHoldings } from "./async-holdings.js";

/**
 * Holds one async or sync resource, and disposes it when it is replaced. Its disposal also waits
 * for earlier resources that are still closing.
 * @example
 * await using log = new AsyncDisposableSlot<FileHandle>();
 * await log.set(await open(nextPath, "a"));
 */
export class AsyncDisposableSlot<
  T extends AsyncDisposable | Disposable = AsyncDisposable | Disposable,
> extends BaseAsyncResource {
  readonly #holdings: AsyncHoldings<T>;

  constructor();
  constructor(...args: unknown[]) {
    const holdings = new AsyncHoldings<T>();
    super(holdings);
    this.#holdings = holdings.bindTo(this, AsyncDisposableSlot, args);
  }

  /**
   * Stores a resource immediately. Resolves when the resource that it replaces has been disposed.
   * So both are open for a moment. If they need the same port or lock, clear the slot first.
   * @example
   * await slot.clear();
   * await slot.set(await startServer(port));
   */
  set(resource: T | null | undefined): Promise<void> {
    this.#holdings.admit(resource, getMethodToAwait(resource, "AsyncDisposableSlot.set"));
    // This is the resource to replace. If the slot was empty, it is the new one, which is disposed
    // only if the slot has been.
    const { oldest, isClosed } = this.#holdings;
    return oldest !== resource || isClosed ? this.#holdings.dispose(oldest) : Promise.resolve();
  }

  /** Disposes the resource. The slot stays usable. */
  clear(): Promise<void> {
    return this.#holdings.clear();
  }

  /** The resource in the slot, if any. */
  get value(): T | undefined {
    return this.#holdings.oldest;
  }

  /** Empties the slot, and returns its resource without disposing it. */
  detach(): T | undefined {
    return this.#holdings.detach(this.#holdings.oldest);
  }
}

nameClass(AsyncDisposableSlot, "AsyncDisposableSlot", (slot) => ({ value: slot.value }));
