import { suppress } from "../../operations/dispose-resources.js";
import type { ThrowCompletion } from "../../operations/records.js";
import type { AsyncContent } from "../core/resource.js";
import { ignore } from "../core/values.js";
import { Batch } from "./batch.js";
import { type Member, Members } from "./members.js";

type Step = () => Promise<void>;

/**
 * The disposal awaits even the work that has finished, so it is still open for a resource that
 * arrives a few microtasks after the last member has closed. The limit keeps memory flat while a
 * disposal hangs.
 */
const MAX_FINISHED = 100;

/**
 * The members of an async container, and their disposal. `dispose` and `clear` wait only for what
 * they evict. The container's own disposal, `release`, waits for every other too.
 *
 * One case needs care: a disposer that awaits the disposal of its own container.
 *
 * 1. `set.delete(a)` starts a `Batch`, which calls a's disposer. Meanwhile `batch.isCalling` is
 *    true.
 * 2. The disposer calls `set.disposeAsync()`. If that waited for the batch, and the disposer for
 *    it, neither would end. So `release` puts a calling batch last, and `noteDisposal` gives it the
 *    promise as `batch.containerDisposal`.
 * 3. The disposer returns. What it returns decides the rest:
 *    - Nothing: it cannot be waiting, so the disposal waits for the batch as usual.
 *    - That same promise: it has no work left. The batch ends, and only then awaits the promise.
 *    - Another promise: it may be waiting. `batch.mayAwaitContainer` is set, and the disposal does
 *      not wait for the batch. If the batch has other members, `whenDisposed` still does.
 */
export class AsyncHoldings<T> extends Members<T> implements AsyncContent {
  #batches: Set<Batch<T>> | undefined;
  /** While the container's disposal runs: the work that has begun since. */
  #joined: Set<Promise<void>> | undefined;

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

  /**
   * Disposes a late arrival whose caller gets no promise. A failure joins the container's, if it
   * can.
   */
  disposeUnawaited(value: unknown): void {
    this.#joinDisposal(this.dispose(value));
  }

  /** Disposes all members, newest first. */
  async clear(): Promise<void> {
    const members = this.evictAll().reverse();
    if (members.length) await this.#disposeAsBatch(members);
  }

  /** Disposes all members, newest first. Each waits for the newer ones, whoever disposes those. */
  async release(): Promise<void> {
    this.isClosed = true;
    const joined = new Set<Promise<void>>();
    this.#joined = joined;
    let steps = this.#plan();
    let failure: ThrowCompletion | undefined;
    // No iterator stays open across an `await`: in V8, that keeps every table which a Set has
    // outgrown.
    while (steps.length) {
      try {
        await (steps.pop() as Step)();
      } catch (error) {
        failure = suppress(error, failure);
      }
      if (!steps.length) {
        steps = [...joined].reverse().map((work) => () => work);
        joined.clear();
      }
    }
    this.#joined = undefined;
    if (failure) throw failure.error;
  }

  noteDisposal(disposal: Promise<void>): void {
    for (const batch of this.batches) {
      if (batch.isCalling) batch.containerDisposal = disposal;
    }
  }

  /** A `clear` whose disposer may await the container still has to close its other members. */
  async whenDisposed(): Promise<void> {
    for (const batch of [...this.batches]) if (batch.members.length > 1) await batch.ended;
  }

  /**
   * Evicts all members, and returns the steps of the container's disposal, with the first step
   * last.
   */
  #plan(): Step[] {
    const batches = [...this.batches];
    // No member waits for a disposer that has called the disposal, since that may await the result.
    const callers = batches.filter((batch) => batch.isCalling);
    const others = batches.filter((batch) => !batch.isCalling);
    const queue = [...this.evictAll(), ...others].sort((a, b) => b.rank - a.rank);
    return [...queue, ...callers]
      .reverse()
      .map(
        (next) => () =>
          next instanceof Batch ? this.#waitFor(next) : this.#disposeAsBatch([next]),
      );
  }

  /** If the container's disposal is running, it waits for `work` too, and takes its failure. */
  #joinDisposal(work: Promise<void>): void {
    if (!this.#joined) return;
    this.#joined.add(work);
    work.then(() => {
      if (this.#joined && this.#joined.size > MAX_FINISHED) this.#joined.delete(work);
    }, ignore);
  }

  #disposeAsBatch(members: Member<T>[]): Promise<void> {
    const batch = new Batch(members);
    this.#joinDisposal(batch.ended);
    return batch.run(this, this.batches);
  }

  async #waitFor(batch: Batch<T>): Promise<void> {
    // Whether a disposer may await the container shows only once it has returned.
    await undefined;
    if (!batch.mayAwaitContainer) await batch.ended;
  }
}
