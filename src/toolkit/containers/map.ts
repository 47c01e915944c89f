import { BaseResource } from "../core/base-resource.js";
import { getMethodToCall } from "../core/member-method.js";
import { nameClass } from "../core/name-class.js";
import { forEachEntry } from "./for-each.js";
import { Holdings } from "./holdings.js";
import { Keys } from "./keys.js";

/**
 * A map that disposes a value when it is replaced or deleted, or when the map is disposed.
 * @example
 * using watchers = new DisposableMap<string, Watcher>();
 * watchers.set(path, new Watcher(path)); // disposes the path's last watcher
 */
export class DisposableMap<Key = unknown, T extends Disposable = Disposable> extends BaseResource {
  readonly #holdings: Holdings<T>;
  readonly #keys = new Keys<Key, T>();

  constructor();
  constructor(...args: unknown[]) {
    const holdings = new Holdings<T>();
    super(holdings);
    this.#holdings = holdings.bindTo(this, DisposableMap, args);
    holdings.keys = this.#keys;
  }

  /**
   * Stores a resource and returns it. Disposes the resource that it replaces.
   * So both are open for a moment. If they need the same port or lock, `delete` the key first.
   */
  set<Added extends T | null | undefined>(key: Key, resource: Added): Added {
    this.#holdings.admit(resource, getMethodToCall(resource, "DisposableMap.set"));
    if (this.#holdings.isClosed) {
      this.#holdings.dispose(resource);
      return resource;
    }
    const keyless = this.#holdings.held.has(resource as T)
      ? this.#keys.set(key, resource as T)
      : this.#keys.delete(key);
    this.#holdings.dispose(keyless);
    return resource;
  }

  /** Removes a key and disposes its resource. Returns whether the key was there. */
  delete(key: Key): boolean {
    const wasThere = this.#keys.entries.has(key);
    this.#holdings.dispose(this.#keys.delete(key));
    return wasThere;
  }

  /** Disposes all resources, newest first. The map stays usable. */
  clear(): void {
    this.#holdings.clear();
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

nameClass(DisposableMap, "DisposableMap", (map) => ({ members: new Map(map) }));
