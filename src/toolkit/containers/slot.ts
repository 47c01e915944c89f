import { BaseResource } from "../core/base-resource.js";
import { getMethodToCall } from "../core/member-method.js";
import { nameClass } from "../core/name-class.js";
import { Holdings } from "./holdings.js";

/**
 * Holds one resource, and disposes it when it is replaced, or when the slot is disposed.
 * @example
 * using frame = new DisposableSlot<DisposableStack>();
 * const stack = frame.set(new DisposableStack()); // disposes the last frame's
 */
export class DisposableSlot<T extends Disposable = Disposable> extends BaseResource {
  readonly #holdings: Holdings<T>;

  constructor();
  constructor(...args: unknown[]) {
    const holdings = new Holdings<T>();
    super(holdings);
    this.#holdings = holdings.bindTo(this, DisposableSlot, args);
  }

  /**
   * Stores a resource and returns it. Disposes the resource that it replaces.
   * So both are open for a moment. If they need the same port or lock, clear the slot first.
   * @example
   * slot.clear();
   * slot.set(acquireLock(path));
   */
  set<Added extends T | null | undefined>(resource: Added): Added {
    this.#holdings.admit(resource, getMethodToCall(resource, "DisposableSlot.set"));
    // This is the resource to replace. If the slot was empty, it is the new one, which is disposed
    // only if the slot has been.
    const { oldest, isClosed } = this.#holdings;
    if (oldest !== resource || isClosed) this.#holdings.dispose(oldest);
    return resource;
  }

  /** Disposes the resource. The slot stays usable. */
  clear(): void {
    this.#holdings.clear();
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

nameClass(DisposableSlot, "DisposableSlot", (slot) => ({ value: slot.value }));
