import { BaseAsyncResource } from "../core/base-async-resource.js";
import { getMethodToAwait } from "../core/member-method.js";
import { nameClass } from "../core/name-class.js";
import type { EntryPoint } from "../core/tracking.js";
import { Claims } from "./claims.js";

/** One of the owners of an async resource. See `shareAsync`. */
export class AsyncShared<T> extends BaseAsyncResource {
  readonly #claims: Claims<T>;

  constructor(claims: Claims<T>, entryPoint: EntryPoint) {
    super(claims);
    this.#claims = claims.add(this, entryPoint);
  }

  /** The resource. Throws a ReferenceError once this handle is disposed. */
  get value(): T {
    return this.#claims.valueFor(this, "value");
  }

  /** Returns another handle for the same resource. */
  dup(): this {
    this.#claims.valueFor(this, "dup");
    return new AsyncShared(this.#claims, this.dup) as this;
  }
}

nameClass(AsyncShared, "AsyncShared");

/**
 * Lets several handles share an async or sync resource. Disposing the last handle disposes the
 * resource.
 * @example
 * await using file = shareAsync(await open(path));
 * uploads.add(file.dup()); // an AsyncDisposableSet, which now has a claim of its own
 */
export const shareAsync = <T extends AsyncDisposable | Disposable | null | undefined>(
  resource: T,
): AsyncShared<T> => {
  return new AsyncShared(new Claims(resource, getMethodToAwait, "shareAsync"), shareAsync);
};
