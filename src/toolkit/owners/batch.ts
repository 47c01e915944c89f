import { suppress } from "../../operations/dispose-resources.js";
import type { ThrowCompletion } from "../../operations/records.js";
import { apply } from "../../realm/intrinsics.js";
import type { Member, Members } from "./members.js";

/**
 * The members that one `delete`, `set` or `clear` has evicted, and their disposal, newest first.
 * `AsyncHoldings` has a timeline of the one case that `isCalling`, `ownerDisposal` and `mayAwaitOwner` serve.
 */
export class Batch<T> {
  readonly members: Member<T>[];
  /** The rank of the newest member in this batch. */
  readonly rank: number;
  /** Resolves when all its members are disposed, even if they failed. */
  readonly ended: Promise<void>;
  /** Whether one of its disposers is on the call stack. */
  isCalling = false;
  /** The owner's disposal, if one of its disposers has begun that. */
  ownerDisposal: Promise<void> | undefined;
  /** Whether that disposer has then returned a promise of its own. */
  mayAwaitOwner = false;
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
    this.isCalling = true;
    try {
      const result: unknown = apply(member.method, member.value, []);
      const hasBegunOwnerDisposal = this.ownerDisposal !== before;
      if (hasBegunOwnerDisposal && result && result !== this.ownerDisposal) {
        this.mayAwaitOwner = true;
      }
      return result;
    } finally {
      this.isCalling = false;
    }
  }
}
