import { fail } from "../../operations/checks.js";
import type { Method } from "../../operations/records.js";
import { getGlobalObject } from "../../realm/global-object.js";
import { apply } from "../../realm/intrinsics.js";
import { register } from "../core/register.js";
import { type EntryPoint, noteHeld } from "../core/tracking.js";

const { ReferenceError } = getGlobalObject();

/** A resource, and the count of the handles that claim it. The last claim to end disposes it. */
export class Claims<T> {
  #count = 0;
  #value: T | undefined;
  #method: Method | undefined;
  /** The function that makes this kind of handle. */
  readonly #kind: string;

  constructor(value: T, check: (value: T, caller: string) => Method | undefined, kind: string) {
    this.#value = value;
    this.#method = check(value, kind);
    this.#kind = kind;
  }

  /** Counts a new handle. */
  add(handle: object, entryPoint: EntryPoint): this {
    this.#count++;
    register(handle, this.#kind, entryPoint);
    noteHeld(handle, this.#value);
    return this;
  }

  /** The resource, for a handle that is not spent. */
  valueFor(handle: { readonly disposed: boolean }, member: string): T {
    if (handle.disposed)
      fail(`${this.#kind}().${member}`, "already disposed or moved", ReferenceError);
    return this.#value as T;
  }

  /** Lets go of the resource, undisposed. */
  forget(): void {
    this.#value = this.#method = undefined;
  }

  /** Ends one claim. */
  release(): unknown {
    const method = this.#method;
    const value = this.#value;
    if (--this.#count) return undefined;
    this.forget();
    return method && apply(method, value, []);
  }
}
