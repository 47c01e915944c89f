import { BaseAsyncResource } from "../core/base-async-resource.js";
import { getMethodToAwait } from "../core/member-method.js";
import { nameClass } from "../core/name-class.js";
import type { EntryPoint } from "../core/tracking.js";
import { Claims } from "./claims.js";

/** The one owner of an async resource. See `ownAsync`. */
export class AsyncOwned<T> extends BaseAsyncResource {
  readonly #claims: Claims<T>;

  constructor(claims: Claims<T>, entryPoint: EntryPoint) {
    super(claims);
    this.#claims = claims.add(this, entryPoint);
  }

  /** The resource. Throws a ReferenceError once this handle is disposed, moved or unwrapped. */
  get value(): T {
    return this.#claims.valueFor(this, "value");
  }

  /** Moves the resource to a new handle. This handle no longer disposes it. */
  move(): this {
    this.#claims.valueFor(this, "move");
    const moved = new AsyncOwned(this.#claims, this.move);
    this.disposeAsync();
    return moved as this;
  }

  /** Returns the resource without disposing it. This handle no longer disposes it. */
  unwrap(): T {
    const value = this.#claims.valueFor(this, "unwrap");
    this.#claims.forget();
    this.disposeAsync();
    return value;
  }
}

nameClass(AsyncOwned, "AsyncOwned");

/**
 * Gives a resource, async or sync, one owner, which can pass it on.
 * @example
 * await using file = ownAsync(await open(path));
 * queue.push(file.move());
 */
export const ownAsync = <T extends AsyncDisposable | Disposable | null | undefined>(
  resource: T,
): AsyncOwned<T> => {
  return new AsyncOwned(new Claims(resource, getMethodToAwait, "ownAsync"), ownAsync);
};
