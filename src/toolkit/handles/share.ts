import { BaseResource } from "../core/base-resource.js";
import { getMethodToCall } from "../core/member-method.js";
import { nameClass } from "../core/name-class.js";
import type { EntryPoint } from "../core/tracking.js";
import { Claims } from "./claims.js";

/** One of the owners of a resource. See `share`. */
export class Shared<T> extends BaseResource {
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
    return new Shared(this.#claims, this.dup) as this;
  }
}

nameClass(Shared, "Shared");

/**
 * Lets several handles share a resource. Disposing the last handle disposes the resource.
 * @example
 * using texture = share(loadTexture(url));
 * sprite.texture = texture.dup();
 */
export const share = <T extends Disposable | null | undefined>(resource: T): Shared<T> => {
  return new Shared(new Claims(resource, getMethodToCall, "share"), share);
};
