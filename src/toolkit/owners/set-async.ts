import { BaseAsyncResource } from "../core/base-async-resource.js";
import { getMethodToAwait } from "../core/member-method.js";
import { nameClass } from "../core/name-class.js";
import { AsyncHoldings } from "./async-holdings.js";
import { forEachEntry } from "./for-each.js";

/**
 * A long-lived owner of async and sync members. Its disposal waits for those under way.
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
    this.#holdings = holdings.serve(this, AsyncDisposableSet, args);
  }

  /** Takes a resource and returns it. A set that is disposed disposes it at once. */
  add<Added extends T | null | undefined>(resource: Added): Added {
    this.#holdings.admit(resource, getMethodToAwait(resource, "AsyncDisposableSet.add"));
    if (this.#holdings.isClosed) this.#holdings.disposeUnawaited(resource);
    return resource;
  }

  /** Disposes a member. Resolves to whether it was one. */
  delete(resource: T): Promise<boolean> {
    const wasThere = this.#holdings.held.has(resource);
    return this.#holdings.dispose(resource).then(() => wasThere);
  }

  /** Disposes all members, last first. The set stays usable. */
  clear(): Promise<void> {
    return this.#holdings.clear();
  }

  get size(): number {
    return this.#holdings.held.size;
  }

  has(resource: T): boolean {
    return this.#holdings.held.has(resource);
  }

  /** Hands a member back, undisposed. Returns `undefined` if it is no member. */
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

  /** Calls back for each member, oldest first. */
  forEach(callback: (resource: T, key: T, set: this) => void, thisArg?: unknown): void {
    forEachEntry(this, callback, thisArg);
  }

  [Symbol.iterator](): Iterator<T> {
    return this.#holdings.held.keys();
  }
}

nameClass(AsyncDisposableSet, "AsyncDisposableSet", (set) => ({ members: [...set] }));
