import { ASYNC, type Mode, SYNC } from "../core/mode.js";
import type { AsyncResource, Disposal, Resource } from "../core/resource.js";
import { tracking } from "../core/tracking.js";
import { named, requireNoArguments } from "./container.js";
import { Holdings } from "./holdings.js";

interface Members<T> extends Iterable<T> {
  readonly size: number;
  has(resource: T): boolean;
  /** Takes a resource and returns it. A set that is disposed disposes it at once. */
  add<Added extends T | null | undefined>(resource: Added): Added;
  /** Hands a member back, undisposed. Returns `undefined` if it is no member. */
  detach<Member extends T>(resource: Member): Member | undefined;
}

export interface DisposableSet<T extends Disposable = Disposable> extends Members<T>, Resource {
  /** Disposes a member. Returns whether it was one. */
  delete(resource: T): boolean;
  /** Disposes all members, last first. The set stays usable. */
  clear(): void;
}

export interface AsyncDisposableSet<
  T extends AsyncDisposable | Disposable = AsyncDisposable | Disposable,
> extends Members<T>,
    AsyncResource {
  /** Disposes a member. Resolves to whether it was one. */
  delete(resource: T): Promise<boolean>;
  /** Disposes all members, last first. The set stays usable. */
  clear(): Promise<void>;
}

const defineSet = <Class>(mode: Mode, name: string): Class =>
  named(
    name,
    class extends mode.Resource implements Members<unknown> {
      readonly #holdings = new Holdings(mode, this);

      constructor(...args: unknown[]) {
        requireNoArguments(args, name);
        super(() => this.#holdings.close());
        tracking.observer?.opening(name)(this);
      }

      get size(): number {
        return this.#holdings.members.size;
      }

      has(resource: unknown): boolean {
        return this.#holdings.members.has(resource);
      }

      [Symbol.iterator](): Iterator<unknown> {
        return this.#holdings.members.keys();
      }

      add<Added>(resource: Added): Added {
        this.#holdings.admit(resource, `${name}.add`);
        if (this.#holdings.isClosed) this.#holdings.clearUnawaited();
        return resource;
      }

      detach<Member>(resource: Member): Member | undefined {
        return this.#holdings.remove(resource) && resource;
      }

      delete(resource: unknown): boolean | Promise<boolean> {
        return this.#holdings.dispose([resource], this.#holdings.members.has(resource));
      }

      clear(): Disposal {
        return this.#holdings.clear();
      }
    },
  );

/**
 * A long-lived owner whose members come and go.
 * @example
 * using clients = new DisposableSet<Client>();
 * const client = clients.add(new Client(socket));
 * socket.on("close", () => clients.delete(client));
 */
export const DisposableSet: new <T extends Disposable = Disposable>() => DisposableSet<T> =
  /* @__PURE__ */ defineSet(SYNC, "DisposableSet");

/**
 * A long-lived owner of async and sync members. Its disposal waits for those under way.
 * @example
 * await using files = new AsyncDisposableSet<FileHandle>();
 * const file = files.add(await open(path));
 * await files.delete(file);
 */
export const AsyncDisposableSet: new <
  T extends AsyncDisposable | Disposable = AsyncDisposable | Disposable,
>() => AsyncDisposableSet<T> = /* @__PURE__ */ defineSet(ASYNC, "AsyncDisposableSet");
