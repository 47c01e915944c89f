import { suppress } from "../../operations/dispose-resources.js";
import type { ThrowCompletion } from "../../operations/records.js";
import { apply } from "../../realm/intrinsics.js";
import type { Member, Members } from "./members.js";

/**
 * The members that one `delete`, `set` or `clear` has evicted, and their disposal, newest first.
 * `AsyncHoldings` has a timeline of the one case that `isCalling`, `containerDisposal` and
 * `mayAwaitContainer` serve.
 */
export class Batch<T> {
  readonly members: Member<T>[];
  /** The rank of the newest member in this batch. */
  readonly rank: number;
  /** Resolves when all its members are disposed, even if they failed. */
  readonly ended: Promise<void>;
  /** Whether one of its disposers is on the call stack. */
  isCalling = false;
  /** The container's disposal, if one of its disposers has begun that. */
  containerDisposal: Promise<void> | undefined;
  /** Whether that disposer has then returned a promise of its own. */
  mayAwaitContainer = false;
  #end!: () => void;

  constructor(members: Member<T>[]) {
    this.members = members;
    this.rank = members[0].rank;
    this.ended = new Promise((resolve) => {
      this.#end = resolve;
    });
  }

  /** Disposes the members, and is listed in `running` meanwhile. Rejects with their errors. */
  async run(container: Members<T>, running: Set<Batch<T>>): Promise<void> {
    running.add(this);
    const waitingForContainer: Member<T>[] = [];
    let failure: ThrowCompletion | undefined;
    for (const member of this.members) {
      // As on a stack, no disposer follows another without an `await` between them.
      if (member !== this.members[0]) await undefined;
      try {
        const result = this.#call(member);
        if (result && result === this.containerDisposal) {
          // A disposer that returns the container's disposal has no work left, so the rest go on.
          waitingForContainer.push(member);
          continue;
        }
        if (result) await result;
      } catch (error) {
        failure = suppress(error, failure);
      }
      container.forget(member);
    }
    running.delete(this);
    this.#end();
    for (const member of waitingForContainer) {
      try {
        await this.containerDisposal;
      } catch (error) {
        failure = suppress(error, failure);
      }
      container.forget(member);
    }
    if (failure) throw failure.error;
  }

  /** Calls a member's disposer, and returns what there is to wait for. */
  #call(member: Member<T>): unknown {
    const before = this.containerDisposal;
    this.isCalling = true;
    try {
      const result: unknown = apply(member.method, member.value, []);
      const hasBegunContainerDisposal = this.containerDisposal !== before;
      if (hasBegunContainerDisposal && result && result !== this.containerDisposal) {
        this.mayAwaitContainer = true;
      }
      return result;
    } finally {
      this.isCalling = false;
    }
  }
}
