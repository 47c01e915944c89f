import { BaseResource } from "../core/base-resource.js";
import { getMethodToCall } from "../core/member-method.js";
import { nameClass } from "../core/name-class.js";
import type { EntryPoint } from "../core/tracking.js";
import { Claims } from "./claims.js";

/** The one owner of a resource. See `own`. */
export class Owned<T> extends BaseResource {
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
    const moved = new Owned(this.#claims, this.move);
    this.dispose();
    return moved as this;
  }

  /** Returns the resource without disposing it. This handle no longer disposes it. */
  unwrap(): T {
    const value = this.#claims.valueFor(this, "unwrap");
    this.#claims.forget();
    this.dispose();
    return value;
  }
}

nameClass(Owned, "Owned");

/**
 * Gives a resource one owner, which can pass it on.
 * @example
 * using socket = own(connect());
 * handshake(socket.value); // if this throws, the socket is disposed
 * return socket.unwrap();
 */
export const own = <T extends Disposable | null | undefined>(resource: T): Owned<T> => {
  return new Owned(new Claims(resource, getMethodToCall, "own"), own);
};
