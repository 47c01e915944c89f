import { fail } from "../../operations/checks.js";
import { asyncDispose } from "../../realm/symbols.js";
import { nameClass } from "./name-class.js";
import type { AsyncResource, Content } from "./resource.js";
import { noteClosed } from "./tracking.js";

/** How many async disposals are on the call stack. */
let depth = 0;

/** What every async resource is: it closes its content, once, and awaits that. */
export class BaseAsyncResource implements AsyncResource {
  #content: Content | undefined;
  #ended: Promise<void> | undefined;
  #end: (() => void) | undefined;

  constructor(content: Content) {
    this.#content = content;
  }

  /** Whether disposal has begun. */
  get disposed(): boolean {
    return !this.#content;
  }

  /** Disposes. Only the first call does anything; as on a stack, later ones do not wait for it. */
  disposeAsync(): Promise<void> {
    if (!(this instanceof BaseAsyncResource)) fail("disposeAsync", "wrong receiver");
    return this.#close(this.#content);
  }

  /** Resolves when disposal has ended, whoever began it and even if it failed. It starts nothing. */
  whenDisposed(): Promise<void> {
    this.#ended =
      this.#ended ??
      new Promise((resolve) => {
        this.#end = resolve;
      });
    return this.#ended;
  }

  [asyncDispose](): Promise<void> {
    return this.disposeAsync();
  }

  async #close(content: Content | undefined): Promise<void> {
    this.#content = undefined;
    noteClosed(this);
    if (!content) return;
    // Deep down, a disposal starts on a new call stack, so that owners can nest without limit.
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
      this.whenDisposed();
      this.#end?.();
    }
  }
}

nameClass(BaseAsyncResource, "AsyncResource");
