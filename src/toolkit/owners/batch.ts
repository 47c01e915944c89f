import { suppress } from "../../operations/dispose-resources.js";
import type { ThrowCompletion } from "../../operations/records.js";
import { apply } from "../../realm/intrinsics.js";
import type { Member, Members } from "./members.js";

/**
 * The states of a member that is leaving an async owner.
 * - `due`: it waits for the newer members of its batch.
 * - `calling`: its disposer is on the call stack.
 * - `closing`: its disposer has returned a promise, which is pending.
 */
type State = "due" | "calling" | "closing";

/** The members that one `delete`, `set` or `clear` has evicted, and their disposal, newest first. */
export class Batch<T> {
  /** That of its newest member. */
  readonly rank: number;
  /** Of the member whose turn it is. */
  state: State = "due";
  /**
   * Whether a disposer has begun the owner's disposal, and has then returned a promise of its own.
   * Nothing shows whether it awaits that disposal, so the disposal must not wait for this batch.
   */
  mayAwaitOwner = false;
  /** Whether older members were due behind that disposer. */
  holdsUpOthers = false;
  /** Resolves when all its members are disposed, even if they failed. */
  readonly ended: Promise<void>;
  #end!: () => void;
  /** The owner's disposal, if a disposer of this batch has begun it. */
  #ownerDisposal: Promise<void> | undefined;
  #failure: ThrowCompletion | undefined;
  readonly #members: Member<T>[];

  constructor(members: Member<T>[]) {
    this.#members = members;
    this.rank = members[0].rank;
    this.ended = new Promise((resolve) => {
      this.#end = resolve;
    });
  }

  /** The owner's disposal has just begun. */
  noteOwnerDisposal(disposal: Promise<void>): void {
    if (this.state === "calling") this.#ownerDisposal = disposal;
  }

  /** Disposes the members, and is listed in `running` meanwhile. Rejects with their errors. */
  async run(owner: Members<T>, running: Set<Batch<T>>): Promise<void> {
    running.add(this);
    const waitingForOwner: Member<T>[] = [];
    for (const member of this.#members) {
      // As on a stack, no disposer follows another without an `await` between them.
      if (member !== this.#members[0]) await undefined;
      const result = this.#call(member);
      if (result && result === this.#ownerDisposal) {
        // A disposer that returns the owner's disposal has no work left, so the rest go on.
        waitingForOwner.push(member);
        continue;
      }
      if (result) await this.#settle(result);
      owner.forget(member);
    }
    running.delete(this);
    this.#end();
    if (waitingForOwner.length) await this.#settle(this.#ownerDisposal);
    for (const member of waitingForOwner) owner.forget(member);
    if (this.#failure) throw this.#failure.error;
  }

  /** Calls a member's disposer, and returns what there is to wait for. */
  #call(member: Member<T>): unknown {
    const before = this.#ownerDisposal;
    let result: unknown;
    this.state = "calling";
    try {
      result = apply(member.method, member.value, []);
    } catch (error) {
      this.#failure = suppress(error, this.#failure);
    }
    this.state = "due";
    const hasBegunOwnerDisposal = this.#ownerDisposal !== before;
    if (hasBegunOwnerDisposal && result && result !== this.#ownerDisposal) {
      this.mayAwaitOwner = true;
      this.holdsUpOthers = member !== this.#members[this.#members.length - 1];
    }
    return result;
  }

  async #settle(result: unknown): Promise<void> {
    this.state = "closing";
    try {
      await result;
    } catch (error) {
      this.#failure = suppress(error, this.#failure);
    }
    this.state = "due";
  }
}
