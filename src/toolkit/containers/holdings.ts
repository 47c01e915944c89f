import { suppress } from "../../operations/dispose-resources.js";
import type { ThrowCompletion } from "../../operations/records.js";
import { apply } from "../../realm/intrinsics.js";
import { type Member, Members } from "./members.js";

/** The members of a sync container, and their disposal. */
export class Holdings<T> extends Members<T> {
  /** Disposes a resource if it is held, and tells whether it was. */
  dispose(value: unknown): boolean {
    const member = this.evict(value);
    if (!member) return false;
    try {
      apply(member.method, member.value, []);
    } finally {
      this.forget(member);
    }
    return true;
  }

  /** Disposes all members, newest first. */
  clear(): void {
    let failure: ThrowCompletion | undefined;
    const members = this.evictAll();
    // `for…of` takes a larger stack frame, so fewer levels of nested containers would fit.
    while (members.length) {
      const member = members.pop() as Member<T>;
      try {
        apply(member.method, member.value, []);
      } catch (error) {
        failure = suppress(error, failure);
      }
      this.forget(member);
    }
    if (failure) throw failure.error;
  }

  /** The container's disposal. */
  release(): void {
    this.isClosed = true;
    this.clear();
  }
}
