import { BaseAsyncResource } from "../core/base-async-resource.js";
import { getMethodToAwait } from "../core/member-method.js";
import { nameClass } from "../core/name-class.js";
import { AsyncHoldings } from "./async-holdings.js";
import { forEachEntry } from "./for-each.js";
import { setKey } from "./set-key.js";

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
  readonly #entries = new Map<Key, T>();

  constructor();
  constructor(...args: unknown[]) {
    const holdings = new AsyncHoldings<T>();
    super(holdings);
    this.#holdings = holdings.serve(this, AsyncDisposableMap, args);
  }

  /** Takes a resource at once. Resolves when the one that it replaces is disposed. */
  set(key: Key, resource: T | null | undefined): Promise<void> {
    this.#holdings.admit(resource, getMethodToAwait(resource, "AsyncDisposableMap.set"));
    const due = this.disposed ? resource : setKey(this.#entries, this.#holdings, key, resource);
    return this.#holdings.dispose(due);
  }

  /** Removes a key and disposes its resource. Resolves to whether the key was there. */
  delete(key: Key): Promise<boolean> {
    const wasThere = this.#entries.has(key);
    return this.#holdings.dispose(setKey(this.#entries, this.#holdings, key)).then(() => wasThere);
  }

  /** Disposes all resources, last first. The map stays usable. */
  clear(): Promise<void> {
    return this.#holdings.clear();
  }

  get size(): number {
    return this.#entries.size;
  }

  has(key: Key): boolean {
    return this.#entries.has(key);
  }

  get(key: Key): T | undefined {
    return this.#entries.get(key);
  }

  /** Hands a resource back, undisposed. It leaves every key that it was under. */
  detach(key: Key): T | undefined {
    return this.#holdings.detach(this.#entries.get(key));
  }

  keys(): IterableIterator<Key> {
    return this.#entries.keys();
  }

  values(): IterableIterator<T> {
    return this.#entries.values();
  }

  entries(): IterableIterator<[Key, T]> {
    return this.#entries.entries();
  }

  /** Calls back for each key, as on a Map. */
  forEach(callback: (resource: T, key: Key, map: this) => void, thisArg?: unknown): void {
    forEachEntry(this, callback, thisArg);
  }

  [Symbol.iterator](): Iterator<[Key, T]> {
    return this.#entries.entries();
  }
}

nameClass(AsyncDisposableMap, "AsyncDisposableMap", (map) => ({ members: new Map(map) }));
