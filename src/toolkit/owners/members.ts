import { fail } from "../../operations/checks.js";
import type { Method } from "../../operations/records.js";
import { register } from "../core/register.js";
import { noteHeld, noteReleased } from "../core/tracking.js";

export interface Member<T> {
  readonly value: T;
  /** As on a stack, it is read when the owner takes the resource. */
  readonly method: Method;
  /** False once its disposal is due. It stays listed until that ends, so is not taken again. */
  isHeld: boolean;
  /** In a map: its keys, each with the table that has it. */
  places?: Map<unknown, Map<unknown, T>>;
}

/**
 * The resources of a set, map or slot, in the order they came. It disposes nothing. Every change
 * is made in full before a disposer runs, which is what makes re-entry and overlap safe.
 */
export class Members<T> {
  /** How many are held. */
  size = 0;
  /** Made on first use, since it would be most of an empty owner's size. */
  listed: Map<unknown, Member<T>> | undefined;
  #admissions = 0;
  #owner: object | undefined;

  /** The end of an owner's constructor. To pass over its arguments would leak them. */
  serve(owner: object, Class: new () => object, args: unknown[]): this {
    if (args.length) fail(Class.name, "constructor takes no arguments");
    register(owner, Class.name, Class);
    this.#owner = owner;
    return this;
  }

  /** The member for a resource that is held. */
  memberOf(value: unknown): Member<T> | undefined {
    const member = this.listed?.get(value);
    return member?.isHeld ? member : undefined;
  }

  /** Holds a resource, unless it is nothing, or on its way out. */
  admit(value: T | null | undefined, method: Method | undefined): void {
    if (!method || this.listed?.has(value)) return;
    // Once V8 counts a Map as old, each of its frequent rehashes costs several times as much.
    if (!this.listed || this.#admissions++ > 99 + this.size) {
      this.listed = new Map(this.listed);
      this.#admissions = 0;
    }
    this.listed.set(value, { value: value as T, method, isHeld: true });
    this.size++;
    noteHeld(this.#owner as object, value);
  }

  /** Ends a membership. */
  evict(member: Member<T>): void {
    member.isHeld = false;
    member.places?.forEach((entries, key) => void entries.delete(key));
    this.size--;
    noteReleased(this.#owner as object, member.value);
  }

  /** Hands a resource back, undisposed. */
  detach(value: unknown): T | undefined {
    const member = this.memberOf(value);
    if (member) {
      this.evict(member);
      this.listed?.delete(value);
    }
    return member?.value;
  }

  /** All that are listed, oldest first. */
  all(): Member<T>[] {
    return [...(this.listed?.values() ?? [])];
  }

  /** The resources that are held, oldest first. If the Map is renewed meanwhile, the new one has the rest. */
  *values(): IterableIterator<T> {
    for (let map: typeof this.listed, done: typeof this.listed; map !== this.listed; done = map) {
      map = this.listed;
      for (const member of map?.values() ?? []) {
        if (member.isHeld && done?.get(member.value) !== member) yield member.value;
      }
    }
  }
}
