import { BaseResource } from "../core/base-resource.js";
import { getMethodToCall } from "../core/member-method.js";
import { nameClass } from "../core/name-class.js";
import { forEachEntry } from "./for-each.js";
import { Holdings } from "./holdings.js";

/**
 * A set that disposes a member when it is deleted, or when the set is disposed.
 * @example
 * using clients = new DisposableSet<Client>();
 * const client = clients.add(new Client(socket));
 * // It has ended by itself, so `detach` it. `delete` would dispose it again.
 * socket.on("close", () => clients.detach(client));
 */
export class DisposableSet<T extends Disposable = Disposable> extends BaseResource {
  readonly #holdings: Holdings<T>;

  constructor();
  constructor(...args: unknown[]) {
    const holdings = new Holdings<T>();
    super(holdings);
    this.#holdings = holdings.bindTo(this, DisposableSet, args);
  }

  /**
   * Adds a resource and returns it. If the set is already disposed, it disposes the resource at
   * once.
   */
  add<Added extends T | null | undefined>(resource: Added): Added {
    this.#holdings.admit(resource, getMethodToCall(resource, "DisposableSet.add"));
    if (this.#holdings.isClosed) this.#holdings.dispose(resource);
    return resource;
  }

  /** Removes a member and disposes it. Returns whether it was in the set. */
  delete(resource: T): boolean {
    return this.#holdings.dispose(resource);
  }

  /** Disposes all members, newest first. The set stays usable. */
  clear(): void {
    this.#holdings.clear();
  }

  get size(): number {
    return this.#holdings.held.size;
  }

  has(resource: T): boolean {
    return this.#holdings.held.has(resource);
  }

  /**
   * Removes a member, and returns it without disposing it. Returns `undefined` if it is not in the
   * set.
   */
  detach<Member extends T>(resource: Member): Member | undefined {
    return this.#holdings.detach(resource) as Member | undefined;
  }

  /** The same as `values`, as on a Set. */
  keys(): IterableIterator<T> {
    return this.#holdings.held.keys();
  }

  /** The members, oldest first. */
  values(): IterableIterator<T> {
    return this.#holdings.held.keys();
  }

  /** A pair `[member, member]` for each member, as on a Set. */
  *entries(): IterableIterator<[T, T]> {
    for (const resource of this.#holdings.held.keys()) yield [resource, resource];
  }

  /** Calls `callback` for each member, oldest first. */
  forEach(callback: (resource: T, key: T, set: this) => void, thisArg?: unknown): void {
    forEachEntry(this, callback, thisArg);
  }

  [Symbol.iterator](): Iterator<T> {
    return this.#holdings.held.keys();
  }
}

nameClass(DisposableSet, "DisposableSet", (set) => ({ members: [...set] }));
