import { BaseAsyncResource } from "../core/base-async-resource.js";
import { getMethodToAwait } from "../core/member-method.js";
import { nameClass } from "../core/name-class.js";
import { AsyncHoldings } from "./async-holdings.js";
import { forEachEntry } from "./for-each.js";

/**
 * A set that disposes its async or sync members. Its disposal also waits for members that are
 * already closing.
 * @example
 * await using files = new AsyncDisposableSet<FileHandle>();
 * const file = files.add(await open(path));
 * await files.delete(file);
 */
export class AsyncDisposableSet<
  T extends AsyncDisposable | Disposable = AsyncDisposable | Disposable,
> extends BaseAsyncResource {
  readonly #holdings: AsyncHoldings<T>;

  constructor();
  constructor(...args: unknown[]) {
    const holdings = new AsyncHoldings<T>();
    super(holdings);
    this.#holdings = holdings.bindTo(this, AsyncDisposableSet, args);
  }

  /**
   * Adds a resource and returns it. If the set is already disposed, it disposes the resource at
   * once.
   */
  add<Added extends T | null | undefined>(resource: Added): Added {
    this.#holdings.admit(resource, getMethodToAwait(resource, "AsyncDisposableSet.add"));
    if (this.#holdings.isClosed) this.#holdings.disposeUnawaited(resource);
    return resource;
  }

  /** Removes a member and disposes it. Resolves to whether it was in the set. */
  delete(resource: T): Promise<boolean> {
    const wasThere = this.#holdings.held.has(resource);
    return this.#holdings.dispose(resource).then(() => wasThere);
  }

  /** Disposes all members, newest first. The set stays usable. */
  clear(): Promise<void> {
    return this.#holdings.clear();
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

nameClass(AsyncDisposableSet, "AsyncDisposableSet", (set) => ({ members: [...set] }));
