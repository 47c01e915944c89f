import { suppress } from "../../operations/dispose-resources.js";
import type { ThrowCompletion } from "../../operations/records.js";
import { apply } from "../../realm/intrinsics.js";
import type { AsyncContent } from "../core/resource.js";
import { ignore } from "../core/values.js";
import { Batch } from "./batch.js";
import { type Member, Members } from "./members.js";

/**
 * The members of an async owner, and their disposal. `dispose` and `clear` wait only for what they
 * evict. The owner's own disposal, `release`, waits for every other too.
 */
export class AsyncHoldings<T> extends Members<T> implements AsyncContent {
  /** The disposals that are under way, apart from the owner's own. Made on first use. */
  #batches: Set<Batch<T>> | undefined;
  /** What the owner's disposal waits for, in turn, while it runs. */
  #steps: (() => unknown)[] | undefined;

  /** Disposes a resource if it is held. */
  async dispose(value: unknown): Promise<void> {
    const member = this.evict(value);
    if (member) await this.#disposeAsBatch([member]);
  }

  /** Disposes a late arrival whose caller gets no promise. A failure joins the owner's, if it can. */
  disposeUnawaited(value: unknown): void {
    const disposal = this.dispose(value);
    if (!this.#steps) return;
    disposal.catch(ignore);
    this.#steps.push(() => disposal);
  }

  /** Disposes all members, newest first. */
  async clear(): Promise<void> {
    const members = this.evictAll();
    if (members.length) await this.#disposeAsBatch(members);
  }

  /** Disposes all members, newest first. Each waits for the newer ones, whoever disposes those. */
  async release(): Promise<void> {
    this.isClosed = true;
    const batches = Array.from(this.#batches ?? []);
    // No member waits for a disposer that has called this, since that may await the result.
    const callers = batches.filter(({ state }) => state === "calling");
    const others = batches.filter(({ state }) => state !== "calling");
    const queue = [...this.evictAll(), ...others].sort((a, b) => b.rank - a.rank);
    this.#steps = [...queue, ...callers].map(
      (next) => () => (next instanceof Batch ? this.#waitFor(next) : this.#disposeMember(next)),
    );
    let failure: ThrowCompletion | undefined;
    for (const step of this.#steps) {
      try {
        await step();
      } catch (error) {
        failure = suppress(error, failure);
      }
    }
    this.#steps = undefined;
    if (failure) throw failure.error;
  }

  noteDisposal(disposal: Promise<void>): void {
    for (const batch of this.#batches ?? []) batch.noteOwnerDisposal(disposal);
  }

  unfinished(): Promise<void>[] {
    return Array.from(this.#batches ?? [])
      .filter((batch) => batch.holdsUpOthers)
      .map((batch) => batch.ended);
  }

  #disposeAsBatch(members: Member<T>[]): Promise<void> {
    const batch = new Batch(members);
    this.#batches = this.#batches ?? new Set();
    this.#steps?.push(() => batch.ended);
    return batch.run(this, this.#batches);
  }

  async #disposeMember(member: Member<T>): Promise<void> {
    try {
      const result: unknown = apply(member.method, member.value, []);
      if (result) await result;
    } finally {
      this.forget(member);
    }
  }

  async #waitFor(batch: Batch<T>): Promise<void> {
    // Whether a disposer may await the owner shows only once it has returned.
    if (batch.state === "calling") await undefined;
    if (!batch.mayAwaitOwner) await batch.ended;
  }
}
