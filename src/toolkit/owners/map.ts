import { ASYNC, type Mode, SYNC } from "../core/mode.js";
import type { AsyncResource, Disposal, Resource } from "../core/resource.js";
import { tracking } from "../core/tracking.js";
import { named, requireNoArguments } from "./container.js";
import { Holdings } from "./holdings.js";

interface Entries<Key, T> extends Iterable<[Key, T]> {
  readonly size: number;
  has(key: Key): boolean;
  get(key: Key): T | undefined;
  keys(): IterableIterator<Key>;
  values(): IterableIterator<T>;
  /** Hands a resource back, undisposed. It leaves every key that it was under. */
  detach(key: Key): T | undefined;
}

export interface DisposableMap<Key = unknown, T extends Disposable = Disposable>
  extends Entries<Key, T>,
    Resource {
  /** Takes a resource, disposes the one that it replaces, and returns the new one. */
  set<Added extends T | null | undefined>(key: Key, resource: Added): Added;
  /** Removes a key and disposes its resource. Returns whether the key was there. */
  delete(key: Key): boolean;
  /** Disposes all resources, last first. The map stays usable. */
  clear(): void;
}

export interface AsyncDisposableMap<
  Key = unknown,
  T extends AsyncDisposable | Disposable = AsyncDisposable | Disposable,
> extends Entries<Key, T>,
    AsyncResource {
  /** Takes a resource at once. Resolves when the one that it replaces is disposed. */
  set(key: Key, resource: T | null | undefined): Promise<void>;
  /** Removes a key and disposes its resource. Resolves to whether the key was there. */
  delete(key: Key): Promise<boolean>;
  /** Disposes all resources, last first. The map stays usable. */
  clear(): Promise<void>;
}

const defineMap = <Class>(mode: Mode, name: string): Class =>
  named(
    name,
    class extends mode.Resource implements Entries<unknown, unknown> {
      readonly #holdings = new Holdings(mode, this);
      readonly #entries = new Map<unknown, unknown>();
      /** A resource may be under several keys. It is disposed when it loses the last. */
      readonly #keysOf = new Map<unknown, Set<unknown>>();

      constructor(...args: unknown[]) {
        requireNoArguments(args, name);
        super(() => this.#forgetKeys().close());
        tracking.observer?.opening(name)(this);
      }

      get size(): number {
        return this.#entries.size;
      }

      has(key: unknown): boolean {
        return this.#entries.has(key);
      }

      get(key: unknown): unknown {
        return this.#entries.get(key);
      }

      keys(): IterableIterator<unknown> {
        return this.#entries.keys();
      }

      values(): IterableIterator<unknown> {
        return this.#entries.values();
      }

      [Symbol.iterator](): Iterator<[unknown, unknown]> {
        return this.#entries.entries();
      }

      set(key: unknown, resource: unknown): unknown {
        const holdings = this.#holdings;
        holdings.admit(resource, `${name}.set`);
        const old = this.#unlink(key);
        if (holdings.members.has(resource) && !holdings.isClosed) {
          this.#entries.set(key, resource);
          this.#keysOf.set(resource, (this.#keysOf.get(resource) || new Set()).add(key));
        } else {
          this.#entries.delete(key);
        }
        return this.#disposeKeyless([old, resource], mode.hint ? undefined : resource);
      }

      detach(key: unknown): unknown {
        const resource = this.#entries.get(key);
        for (const each of this.#keysOf.get(resource) || []) this.#entries.delete(each);
        this.#keysOf.delete(resource);
        this.#holdings.remove(resource);
        return resource;
      }

      delete(key: unknown): unknown {
        return this.#disposeKeyless([this.#unlink(key)], this.#entries.delete(key));
      }

      clear(): Disposal {
        return this.#forgetKeys().clear();
      }

      /** Takes a key from its resource, and returns the resource. */
      #unlink(key: unknown): unknown {
        const resource = this.#entries.get(key);
        const keys = this.#keysOf.get(resource);
        if (keys?.delete(key) && !keys.size) this.#keysOf.delete(resource);
        return resource;
      }

      #disposeKeyless(resources: unknown[], result: unknown): unknown {
        return this.#holdings.dispose(
          resources.filter((resource) => !this.#keysOf.has(resource)),
          result,
        );
      }

      #forgetKeys(): Holdings {
        this.#entries.clear();
        this.#keysOf.clear();
        return this.#holdings;
      }
    },
  );

/**
 * An owner of resources by key.
 * @example
 * using watchers = new DisposableMap<string, Watcher>();
 * watchers.set(path, new Watcher(path)); // disposes the path's last watcher
 */
export const DisposableMap: new <
  Key = unknown,
  T extends Disposable = Disposable,
>() => DisposableMap<Key, T> = /* @__PURE__ */ defineMap(SYNC, "DisposableMap");

/**
 * An owner of async and sync resources by key. Its disposal waits for those under way.
 * @example
 * await using sessions = new AsyncDisposableMap<string, Session>();
 * await sessions.set(user, await logIn(user));
 */
export const AsyncDisposableMap: new <
  Key = unknown,
  T extends AsyncDisposable | Disposable = AsyncDisposable | Disposable,
>() => AsyncDisposableMap<Key, T> = /* @__PURE__ */ defineMap(ASYNC, "AsyncDisposableMap");
