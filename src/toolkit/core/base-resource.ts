import { fail } from "../../operations/checks.js";
import { dispose } from "../../realm/symbols.js";
import { nameClass } from "./name-class.js";
import type { Content, Resource } from "./resource.js";
import { noteClosed } from "./tracking.js";

// Declared by the global key, which a user's own declarations can name.
export interface BaseResource {
  [Symbol.dispose](): void;
}

/** What every sync resource is: it closes its content, once. */
export class BaseResource implements Resource {
  #content: Content | undefined;

  constructor(content: Content) {
    this.#content = content;
  }

  /** Whether disposal has begun. */
  get disposed(): boolean {
    return !this.#content;
  }

  /** Disposes this resource. A second call does nothing. */
  dispose(): void {
    if (!(this instanceof BaseResource)) fail("dispose", "wrong receiver");
    const content = this.#content;
    this.#content = undefined;
    noteClosed(this);
    content?.release();
  }

  /** @internal */
  [dispose](): void {
    this.dispose();
  }
}

nameClass(BaseResource, "Resource");
