// Exports nothing, but keeps the global types of the symbols in the toolkit's declarations.
export type {} from "../../realm/symbols.js";

/** A resource from the toolkit, for `using`. */
export interface Resource {
  /** Whether disposal has begun. */
  readonly disposed: boolean;
  /** Disposes this resource. A second call does nothing. */
  dispose(): void;
  [Symbol.dispose](): void;
}

/** A resource from the toolkit, for `await using`. */
export interface AsyncResource {
  /** Whether disposal has begun. */
  readonly disposed: boolean;
  /**
   * Disposes this resource. A second call resolves at once, and does not wait for the first. Only a
   * lock's second call waits.
   */
  disposeAsync(): Promise<void>;
  [Symbol.asyncDispose](): Promise<void>;
}

/** An async resource that tells when its disposal has ended. */
export interface WatchableResource extends AsyncResource {
  /**
   * Resolves when disposal has ended, even if it failed. It does not start the disposal.
   * @example server.whenDisposed().then(() => console.log("the server has stopped"));
   */
  whenDisposed(): Promise<void>;
}

/** What a resource stands for: a function, a claim, or the members of a container. */
export interface Content {
  release(): unknown;
}

/** What an async resource stands for. Only containers have the optional methods. */
export interface AsyncContent extends Content {
  /** Is shown the promise that `disposeAsync()` is about to return. */
  noteDisposal?(disposal: Promise<void>): void;
  /** Once `release` has ended: waits for the members that it could not wait for. */
  whenDisposed?(): Promise<void>;
}
