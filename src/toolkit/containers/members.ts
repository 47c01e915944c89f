import { fail } from "../../operations/checks.js";
import type { Method } from "../../operations/records.js";
import { register } from "../core/register.js";
import { noteHeld, noteReleased } from "../core/tracking.js";

export interface Member<T> {
  readonly value: T;
  /** As on a stack, it is read when the container takes the resource. */
  readonly method: Method;
  /** Higher for a newer member. */
  readonly rank: number;
}

let arrivals = 0;

/**
 * The resources of a set, map or slot. A member is *held* until it is evicted, and then *leaving*
 * until its disposal has ended. Nothing is disposed here. Every change is made in full before a
 * disposer runs, which is what makes re-entry and overlap safe.
 */
export class Members<T> {
  /** Whether the container's disposal has begun. */
  isClosed = false;
  /** A map's keys, which go when all members are evicted. */
  declare keys?: { clear(): void };
  // Both tables are made on first use, since they would be most of an empty container's size.
  #held: Map<T, Member<T>> | undefined;
  #leaving: Set<unknown> | undefined;
  #container: object | undefined;

  /**
   * A container's constructor calls this last. It throws if the constructor got arguments, as in
   * `new DisposableSet([file])`, because ignoring them would leave those resources open.
   */
  bindTo(container: object, Class: new () => object, args: unknown[]): this {
    if (args.length) fail(Class.name, "constructor takes no arguments");
    register(container, Class.name, Class);
    this.#container = container;
    return this;
  }

  /** The members that are held, oldest first. Only this class changes it. */
  get held(): Map<T, Member<T>> {
    this.#held = this.#held ?? new Map();
    return this.#held;
  }

  /** The resource that has been held the longest. */
  get oldest(): T | undefined {
    return this.held.keys().next().value;
  }

  /** Holds a resource. It skips `null`, `undefined`, and one that is held or being disposed. */
  admit(resource: T | null | undefined, method: Method | undefined): void {
    const value = resource as T;
    if (!method || this.held.has(value) || this.#leaving?.has(value)) return;
    this.held.set(value, { value, method, rank: arrivals++ });
    noteHeld(this.#container as object, value);
  }

  /** Hands a resource back undisposed, if it is held. */
  detach(value: unknown): T | undefined {
    if (!this.held.delete(value as T)) return undefined;
    noteReleased(this.#container as object, value);
    return value as T;
  }

  /** If a resource is held, makes it leave. The caller disposes it, and then calls `forget`. */
  evict(value: unknown): Member<T> | undefined {
    const member = this.held.get(value as T);
    if (this.detach(value)) this.#leaving = (this.#leaving ?? new Set()).add(value);
    return member;
  }

  /** Evicts all that are held, and returns them oldest first. */
  evictAll(): Member<T>[] {
    const members = [...this.held.values()];
    for (const { value } of members) this.evict(value);
    this.keys?.clear();
    return members;
  }

  /** A member's disposal has ended, so its resource can be admitted again. */
  forget({ value }: Member<T>): void {
    this.#leaving?.delete(value);
    if (!this.#leaving?.size) this.#leaving = undefined;
  }
}
