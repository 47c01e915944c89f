import { suppress } from "../../operations/dispose-resources.js";
import type { ThrowCompletion } from "../../operations/records.js";
import type { AsyncContent } from "../core/resource.js";
import { ignore } from "../core/values.js";
import { Batch } from "./batch.js";
import { type Member, Members } from "./members.js";

/**
 * The members of an async owner, and their disposal. `dispose` and `clear` wait only for what they
 * evict. The owner's own disposal, `release`, waits for every other too.
 */
export class AsyncHoldings<T> extends Members<T> implements AsyncContent {
  #batches: Set<Batch<T>> | undefined;
  /** What the owner's disposal waits for, in turn, while it runs. */
  #steps: (() => unknown)[] | undefined;

  /** The disposals that are under way. */
  get batches(): Set<Batch<T>> {
    this.#batches = this.#batches ?? new Set();
    return this.#batches;
  }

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
    const members = this.evictAll().reverse();
    if (members.length) await this.#disposeAsBatch(members);
  }

  /** Disposes all members, newest first. Each waits for the newer ones, whoever disposes those. */
  async release(): Promise<void> {
    this.isClosed = true;
    const batches = [...this.batches];
    // No member waits for a disposer that has called this, since that may await the result.
    const callers = batches.filter((batch) => batch.state === "calling");
    const others = batches.filter((batch) => batch.state !== "calling");
    const queue = [...this.evictAll(), ...others].sort((a, b) => b.rank - a.rank);
    this.#steps = [...queue, ...callers].map(
      (next) => () => (next instanceof Batch ? this.#waitFor(next) : this.#disposeAsBatch([next])),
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
    for (const batch of this.batches) {
      if (batch.state === "calling") batch.ownerDisposal = disposal;
    }
  }

  /** A `clear` whose disposer may await the owner still has to close its other members. */
  async whenDisposed(): Promise<void> {
    for (const batch of this.batches) if (batch.members.length > 1) await batch.ended;
  }

  #disposeAsBatch(members: Member<T>[]): Promise<void> {
    const batch = new Batch(members);
    this.#steps?.push(() => batch.ended);
    return batch.run(this, this.batches);
  }

  async #waitFor(batch: Batch<T>): Promise<void> {
    // Whether a disposer may await the owner shows only once it has returned.
    await undefined;
    if (!batch.mayAwaitOwner) await batch.ended;
  }
}
