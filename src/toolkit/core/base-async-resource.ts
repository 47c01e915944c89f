import { fail } from "../../operations/checks.js";
import { asyncDispose } from "../../realm/symbols.js";
import { nameClass } from "./name-class.js";
import type { AsyncContent, WatchableResource } from "./resource.js";
import { noteClosed } from "./tracking.js";

/** How many async disposals are on the call stack. */
let depth = 0;

// Declared by the global key, which a user's own declarations can name.
export interface BaseAsyncResource {
  [Symbol.asyncDispose](): Promise<void>;
}

/** What every async resource is: it closes its content, once, and awaits that. */
export class BaseAsyncResource implements WatchableResource {
  #content: AsyncContent | undefined;
  /** Made when someone asks for it, or else when disposal ends. */
  #ended: Promise<void> | undefined;
  #end: ((ended?: Promise<void>) => void) | undefined;

  constructor(content: AsyncContent) {
    this.#content = content;
  }

  /** Whether disposal has begun. */
  get disposed(): boolean {
    return !this.#content;
  }

  /**
   * Disposes this resource. A second call resolves at once, and does not wait for the first. Only a
   * lock's second call waits.
   */
  disposeAsync(): Promise<void> {
    if (!(this instanceof BaseAsyncResource)) fail("disposeAsync", "wrong receiver");
    const content = this.#content;
    const disposal = this.#close(content);
    content?.noteDisposal?.(disposal);
    return disposal;
  }

  /** Resolves when disposal has ended, even if it failed. It does not start the disposal. */
  whenDisposed(): Promise<void> {
    this.#ended =
      this.#ended ??
      new Promise((resolve) => {
        this.#end = resolve;
      });
    return this.#ended;
  }

  /** @internal */
  [asyncDispose](): Promise<void> {
    return this.disposeAsync();
  }

  async #close(content: AsyncContent | undefined): Promise<void> {
    this.#content = undefined;
    noteClosed(this);
    if (!content) return;
    // Deep down, a disposal starts on a new call stack, so that containers can nest without limit.
    if (depth > 99) await undefined;
    try {
      let result: unknown;
      try {
        depth++;
        result = content.release();
      } finally {
        depth--;
      }
      await result;
    } finally {
      const ended = content.whenDisposed?.();
      if (this.#end) this.#end(ended);
      else this.#ended = Promise.resolve(ended);
    }
  }
}

nameClass(BaseAsyncResource, "AsyncResource");
