import { suppress } from "../../operations/dispose-resources.js";
import type { ThrowCompletion } from "../../operations/records.js";
import { apply } from "../../realm/intrinsics.js";
import type { Member, Members } from "./members.js";

/**
 * The states of a member that is leaving an async owner.
 * - `due`: its disposer has yet to be called.
 * - `calling`: its disposer is on the call stack.
 * - `closing`: its disposer has returned, and what that returned is awaited.
 */
type State = "due" | "calling" | "closing";

/** The members that one `delete`, `set` or `clear` has evicted, and their disposal, newest first. */
export class Batch<T> {
  readonly members: Member<T>[];
  /** That of its newest member. */
  readonly rank: number;
  /** Of the member that it has come to. The older ones are due. */
  state: State = "due";
  /**
   * Whether a disposer has begun the owner's disposal, and has then returned a promise of its own.
   * Nothing shows whether it awaits that disposal, so the disposal must not wait for this batch.
   */
  mayAwaitOwner = false;
  /** Resolves when all its members are disposed, even if they failed. */
  readonly ended: Promise<void>;
  /** The owner's disposal, if a disposer of this batch has begun it. */
  ownerDisposal: Promise<void> | undefined;
  #end!: () => void;

  constructor(members: Member<T>[]) {
    this.members = members;
    this.rank = members[0].rank;
    this.ended = new Promise((resolve) => {
      this.#end = resolve;
    });
  }

  /** Disposes the members, and is listed in `running` meanwhile. Rejects with their errors. */
  async run(owner: Members<T>, running: Set<Batch<T>>): Promise<void> {
    running.add(this);
    const waitingForOwner: Member<T>[] = [];
    let failure: ThrowCompletion | undefined;
    for (const member of this.members) {
      // As on a stack, no disposer follows another without an `await` between them.
      if (member !== this.members[0]) await undefined;
      try {
        const result = this.#call(member);
        if (result && result === this.ownerDisposal) {
          // A disposer that returns the owner's disposal has no work left, so the rest go on.
          waitingForOwner.push(member);
          continue;
        }
        if (result) await result;
      } catch (error) {
        failure = suppress(error, failure);
      }
      owner.forget(member);
    }
    running.delete(this);
    this.#end();
    for (const member of waitingForOwner) {
      try {
        await this.ownerDisposal;
      } catch (error) {
        failure = suppress(error, failure);
      }
      owner.forget(member);
    }
    if (failure) throw failure.error;
  }

  /** Calls a member's disposer, and returns what there is to wait for. */
  #call(member: Member<T>): unknown {
    const before = this.ownerDisposal;
    this.state = "calling";
    try {
      const result: unknown = apply(member.method, member.value, []);
      const hasBegunOwnerDisposal = this.ownerDisposal !== before;
      if (hasBegunOwnerDisposal && result && result !== this.ownerDisposal) {
        this.mayAwaitOwner = true;
      }
      return result;
    } finally {
      this.state = "closing";
    }
  }
}
