import { fail } from "../../operations/checks.js";
import { tracking } from "./tracking.js";

// Exports nothing, but keeps the global types of the symbols in the toolkit's declarations.
export type {} from "../../realm/symbols.js";

/** What the toolkit makes for `using`. */
export interface Resource {
  /** Whether disposal has begun. */
  readonly disposed: boolean;
  /** Disposes. Only the first call does anything. */
  dispose(): void;
  [Symbol.dispose](): void;
}

/** What the toolkit makes for `await using`. */
export interface AsyncResource {
  /** Whether disposal has begun. */
  readonly disposed: boolean;
  /** Disposes. Only the first call does anything; as on a stack, later ones do not wait for it. */
  disposeAsync(): Promise<void>;
  [Symbol.asyncDispose](): Promise<void>;
}

/** What a sync owner takes. As on a stack, `null` and `undefined` stand for no resource. */
export type Ownable = Disposable | null | undefined;

/** What an async owner takes. */
export type AsyncOwnable = AsyncDisposable | Ownable;

/** The result of a disposal: nothing if it is sync, else a promise. */
export type Disposal = void | Promise<void>;

export type ResourceClass<Instance> = new (release: () => Disposal) => Instance;

/** The base of the toolkit's resources: `method` and `key` run `release` once, and `skip` after. */
export const defineResource = <Instance>(
  method: string,
  key: symbol,
  skip: () => Disposal,
): ResourceClass<Instance> =>
  class Resource {
    #release: (() => Disposal) | undefined;

    constructor(release: () => Disposal) {
      this.#release = release;
    }

    get disposed(): boolean {
      return !this.#release;
    }

    [method](): Disposal {
      let release: (() => Disposal) | undefined;
      try {
        release = this.#release;
      } catch {
        fail(method, "wrong receiver");
      }
      this.#release = undefined;
      tracking.observer?.closed(this);
      return (release || skip)();
    }

    [key](): Disposal {
      return (this as unknown as Record<string, () => Disposal>)[method]();
    }
  } as ResourceClass<unknown> as ResourceClass<Instance>;
