import { BaseAsyncResource } from "../core/base-async-resource.js";
import { getMethodToAwait } from "../core/member-method.js";
import { nameClass } from "../core/name-class.js";
import { AsyncHoldings } from "./async-holdings.js";
import { forEachEntry } from "./for-each.js";
import { Keys } from "./keys.js";

/**
 * An owner of async and sync resources by key. Its disposal waits for those under way.
 * @example
 * await using sessions = new AsyncDisposableMap<string, Session>();
 * await sessions.set(user, await logIn(user));
 */
export class AsyncDisposableMap<
  Key = unknown,
  T extends AsyncDisposable | Disposable = AsyncDisposable | Disposable,
> extends BaseAsyncResource {
  readonly #holdings: AsyncHoldings<T>;
  readonly #keys = new Keys<Key, T>();

  constructor();
  constructor(...args: unknown[]) {
    const holdings = new AsyncHoldings<T>();
    super(holdings);
    this.#holdings = holdings.serve(this, AsyncDisposableMap, args);
    holdings.keys = this.#keys;
  }

  /** Takes a resource at once. Resolves when the one that it replaces is disposed. */
  set(key: Key, resource: T | null | undefined): Promise<void> {
    this.#holdings.admit(resource, getMethodToAwait(resource, "AsyncDisposableMap.set"));
    if (this.#holdings.isClosed) return this.#holdings.dispose(resource);
    const keyless = this.#holdings.held.has(resource as T)
      ? this.#keys.set(key, resource as T)
      : this.#keys.delete(key);
    return this.#holdings.dispose(keyless);
  }

  /** Removes a key and disposes its resource. Resolves to whether the key was there. */
  delete(key: Key): Promise<boolean> {
    const wasThere = this.#keys.entries.has(key);
    return this.#holdings.dispose(this.#keys.delete(key)).then(() => wasThere);
  }

  /** Disposes all resources, last first. The map stays usable. */
  clear(): Promise<void> {
    return this.#holdings.clear();
  }

  get size(): number {
    return this.#keys.entries.size;
  }

  has(key: Key): boolean {
    return this.#keys.entries.has(key);
  }

  get(key: Key): T | undefined {
    return this.#keys.entries.get(key);
  }

  /** Hands a resource back, undisposed. It leaves every key that it was under. */
  detach(key: Key): T | undefined {
    return this.#holdings.detach(this.#keys.detach(key));
  }

  keys(): IterableIterator<Key> {
    return this.#keys.entries.keys();
  }

  values(): IterableIterator<T> {
    return this.#keys.entries.values();
  }

  entries(): IterableIterator<[Key, T]> {
    return this.#keys.entries.entries();
  }

  /** Calls back for each key, as on a Map. */
  forEach(callback: (resource: T, key: Key, map: this) => void, thisArg?: unknown): void {
    forEachEntry(this, callback, thisArg);
  }

  [Symbol.iterator](): Iterator<[Key, T]> {
    return this.#keys.entries.entries();
  }
}

nameClass(AsyncDisposableMap, "AsyncDisposableMap", (map) => ({ members: new Map(map) }));
