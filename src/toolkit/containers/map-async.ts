import { BaseAsyncResource } from "../core/base-async-resource.js";
import { getMethodToAwait } from "../core/member-method.js";
import { nameClass } from "../core/name-class.js";
import { AsyncHoldings } from "./async-holdings.js";
import { forEachEntry } from "./for-each.js";
import { Keys } from "./keys.js";

/**
 * A map that disposes its async or sync values. Its disposal also waits for values that are already
 * closing.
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
    this.#holdings = holdings.bindTo(this, AsyncDisposableMap, args);
    holdings.keys = this.#keys;
  }

  /**
   * Stores a resource immediately. Resolves when the resource that it replaces has been disposed.
   * So both are open for a moment. If they need the same port or lock, await `delete` first.
   */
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

  /** Disposes all resources, newest first. The map stays usable. */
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

  /** Removes a resource from all of its keys, and returns it without disposing it. */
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

  /** Calls `callback` for each key, as on a Map. */
  forEach(callback: (resource: T, key: Key, map: this) => void, thisArg?: unknown): void {
    forEachEntry(this, callback, thisArg);
  }

  [Symbol.iterator](): Iterator<[Key, T]> {
    return this.#keys.entries.entries();
  }
}

nameClass(AsyncDisposableMap, "AsyncDisposableMap", (map) => ({ members: new Map(map) }));
