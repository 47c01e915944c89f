import { createDisposableResource } from "../../operations/add-disposable-resource.js";
import { fail } from "../../operations/checks.js";
import type { DisposableResource } from "../../operations/records.js";
import { ReferenceError } from "../../realm/intrinsics.js";
import { ASYNC, type Mode, SYNC } from "../core/mode.js";
import type { AsyncOwnable, AsyncResource, Ownable, Resource } from "../core/resource.js";
import { tracking } from "../core/tracking.js";

interface Handle<T> {
  /** The resource. Throws a ReferenceError once this handle is disposed, moved or unwrapped. */
  readonly value: T;
}

interface SoleHandle<T> extends Handle<T> {
  /** Hands the resource to a new handle. This one then disposes nothing. */
  move(): this;
  /** Hands the resource back, undisposed. This handle then disposes nothing. */
  unwrap(): T;
}

interface CountedHandle<T> extends Handle<T> {
  /** Another handle on the same resource. */
  dup(): this;
}

/** The one owner of a resource. See `own`. */
export interface Owned<T> extends SoleHandle<T>, Resource {}
/** The one owner of an async resource. See `ownAsync`. */
export interface AsyncOwned<T> extends SoleHandle<T>, AsyncResource {}
/** One of the owners of a resource. See `share`. */
export interface Shared<T> extends CountedHandle<T>, Resource {}
/** One of the owners of an async resource. See `shareAsync`. */
export interface AsyncShared<T> extends CountedHandle<T>, AsyncResource {}

/** A resource and the count of claims on it. The last claim to end disposes it. */
interface Cell {
  readonly record: DisposableResource;
  claims: number;
}

const defineHandles = <Factory>(mode: Mode, name: string, isShared: boolean): Factory => {
  class Claim extends mode.Resource implements Handle<unknown> {
    #cell: Cell | undefined;

    static cellOf(handle: Claim, member: string): Cell {
      return (
        handle.#cell || fail(`${name}().${member}`, "already disposed or moved", ReferenceError)
      );
    }

    constructor(cell: Cell) {
      super(() => {
        this.#cell = undefined;
        return mode.disposeResources(--cell.claims ? undefined : cell.record);
      });
      cell.claims++;
      this.#cell = cell;
      tracking.observer?.held(this, cell.record.value);
    }

    get value(): unknown {
      return Claim.cellOf(this, "value").record.value;
    }
  }

  const end = (handle: Claim): unknown =>
    (handle as unknown as Resource & AsyncResource)[mode.method]();

  class Owned extends Claim {
    move(): Owned {
      const moved = new Owned(Claim.cellOf(this, "move"));
      end(this);
      tracking.observer?.opening(name)(moved);
      return moved;
    }

    unwrap(): unknown {
      const cell = Claim.cellOf(this, "unwrap");
      // The caller's claim, which never ends.
      cell.claims++;
      end(this);
      return cell.record.value;
    }
  }

  class Shared extends Claim {
    dup(): Shared {
      const copy = new Shared(Claim.cellOf(this, "dup"));
      tracking.observer?.opening(name)(copy);
      return copy;
    }
  }

  return ((resource: unknown): Claim => {
    const record = createDisposableResource(resource, mode.hint, name);
    const handle = new (isShared ? Shared : Owned)({ record, claims: 0 });
    tracking.observer?.opening(name)(handle);
    return handle;
  }) as Factory;
};

/**
 * Gives a resource one owner, which can pass it on.
 * @example
 * using socket = own(connect());
 * handshake(socket.value); // if this throws, the socket is disposed
 * return socket.unwrap();
 */
export const own: <T extends Ownable>(resource: T) => Owned<T> = /* @__PURE__ */ defineHandles(
  SYNC,
  "own",
  false,
);

/**
 * Gives a resource, async or sync, one owner, which can pass it on.
 * @example
 * await using file = ownAsync(await open(path));
 * queue.push(file.move());
 */
export const ownAsync: <T extends AsyncOwnable>(resource: T) => AsyncOwned<T> =
  /* @__PURE__ */ defineHandles(ASYNC, "ownAsync", false);

/**
 * Gives a resource counted owners. The last one out disposes it.
 * @example
 * using texture = share(loadTexture(url));
 * sprite.texture = texture.dup();
 */
export const share: <T extends Ownable>(resource: T) => Shared<T> = /* @__PURE__ */ defineHandles(
  SYNC,
  "share",
  true,
);

/**
 * Gives a resource, async or sync, counted owners. The last one out disposes it.
 * @example
 * await using file = shareAsync(await open(path));
 * startUpload(file.dup());
 */
export const shareAsync: <T extends AsyncOwnable>(resource: T) => AsyncShared<T> =
  /* @__PURE__ */ defineHandles(ASYNC, "shareAsync", true);
