/**
 * The keys of a map. A resource may be under several, and is due for disposal when it loses the
 * last.
 */
export class Keys<Key, T> {
  readonly entries: Map<Key, T> = new Map();
  readonly #keysOf = new Map<T, Set<Key>>();

  /** Puts a resource under a key. Returns the one that was there, if it is left without a key. */
  set(key: Key, resource: T): T | undefined {
    if (this.entries.get(key) === resource) return undefined;
    const keyless = this.#takeFromResource(key);
    this.entries.set(key, resource);
    this.#keysOf.set(resource, (this.#keysOf.get(resource) ?? new Set<Key>()).add(key));
    return keyless;
  }

  /** Deletes a key. Returns its resource, if that is left without a key. */
  delete(key: Key): T | undefined {
    const keyless = this.#takeFromResource(key);
    this.entries.delete(key);
    return keyless;
  }

  /** Deletes a key and all the others of its resource, and returns the resource. */
  detach(key: Key): T | undefined {
    const resource = this.entries.get(key) as T;
    this.#keysOf.get(resource)?.forEach((each) => void this.delete(each));
    return resource;
  }

  clear(): void {
    this.entries.clear();
    this.#keysOf.clear();
  }

  /** Leaves `entries` alone, so that a key which is set again keeps its place there. */
  #takeFromResource(key: Key): T | undefined {
    const resource = this.entries.get(key) as T;
    const keys = this.#keysOf.get(resource);
    keys?.delete(key);
    if (keys?.size) return undefined;
    this.#keysOf.delete(resource);
    return resource;
  }
}
