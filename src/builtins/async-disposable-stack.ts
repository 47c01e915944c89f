import { addDisposableResource } from "../operations/add-disposable-resource.js";
import { fail, requireCallable, requirePending } from "../operations/checks.js";
import { disposeResourcesAsync } from "../operations/dispose-resources.js";
import { ADOPTED, ASYNC_DISPOSE, type DisposableResourceStack } from "../operations/records.js";
import { setPrototypeOf } from "../realm/intrinsics.js";
import { defineHidden } from "../realm/properties.js";
import { getPrototypeFromConstructor } from "../realm/prototype-from-constructor.js";
import { asyncDispose, rivalOf } from "../realm/symbols.js";

// Exports nothing, but keeps the global types of the symbols in the declarations.
export type {} from "../realm/symbols.js";

export interface AsyncDisposableStack {
  /** The same function as `disposeAsync`. */
  [Symbol.asyncDispose](): Promise<void>;
  readonly [Symbol.toStringTag]: string;
}

/** This package's AsyncDisposableStack, even on a runtime that has one built in. */
export class AsyncDisposableStack {
  /** Missing once the stack is disposed, which also lets go of its resources. */
  #resources: DisposableResourceStack | undefined = { top: undefined };

  /** RequireInternalSlot. `#resources in stack` would need Node 16. */
  static #resourcesOf(
    stack: AsyncDisposableStack,
    caller: string,
  ): DisposableResourceStack | undefined {
    try {
      return stack.#resources;
    } catch {
      return fail(caller, "wrong receiver");
    }
  }

  constructor() {
    if (new.target !== AsyncDisposableStack) {
      setPrototypeOf(this, getPrototypeFromConstructor(this, new.target, AsyncDisposableStack));
    }
  }

  /** Whether the stack has been disposed or moved. */
  get disposed(): boolean {
    return !AsyncDisposableStack.#resourcesOf(this, "AsyncDisposableStack.disposed");
  }

  /**
   * Adds a resource, async or sync, and returns it. `null` and `undefined` are allowed.
   * @example const file = stack.use(await open(path));
   */
  use<T extends AsyncDisposable | Disposable | null | undefined>(value: T): T {
    const caller = "AsyncDisposableStack.use";
    const resources = requirePending(AsyncDisposableStack.#resourcesOf(this, caller), caller);
    addDisposableResource(resources, value, ASYNC_DISPOSE, undefined, caller);
    return value;
  }

  /**
   * Adds any value, with the function that releases it, and returns the value.
   * @example const client = stack.adopt(await connect(), (client) => client.end());
   */
  adopt<T>(value: T, onDisposeAsync: (value: T) => PromiseLike<void> | void): T {
    const caller = "AsyncDisposableStack.adopt";
    const resources = requirePending(AsyncDisposableStack.#resourcesOf(this, caller), caller);
    addDisposableResource(
      resources,
      value,
      ADOPTED,
      requireCallable(onDisposeAsync, caller),
      caller,
    );
    return value;
  }

  /**
   * Adds a function to call on disposal.
   * @example stack.defer(() => rm(path));
   */
  defer(onDisposeAsync: () => PromiseLike<void> | void): void {
    const caller = "AsyncDisposableStack.defer";
    const resources = requirePending(AsyncDisposableStack.#resourcesOf(this, caller), caller);
    addDisposableResource(
      resources,
      undefined,
      ASYNC_DISPOSE,
      requireCallable(onDisposeAsync, caller),
      caller,
    );
  }

  /**
   * Moves all resources to a new stack, and marks this stack as disposed.
   * @example this.resources = stack.move(); // set-up succeeded: keep them
   */
  move(): AsyncDisposableStack {
    const caller = "AsyncDisposableStack.move";
    const moved = new AsyncDisposableStack();
    moved.#resources = requirePending(AsyncDisposableStack.#resourcesOf(this, caller), caller);
    this.#resources = undefined;
    return moved;
  }

  /**
   * Disposes each resource once, newest first, waiting for each in turn.
   * Several errors become a SuppressedError.
   */
  // Not an `async` method: that would show in the function's prototype.
  disposeAsync(): Promise<void> {
    try {
      const resources = AsyncDisposableStack.#resourcesOf(
        this,
        "AsyncDisposableStack.disposeAsync",
      );
      this.#resources = undefined;
      return disposeResourcesAsync(resources);
    } catch (error) {
      // A wrong receiver rejects.
      return disposeResourcesAsync(undefined, { error });
    }
  }
}

// What class syntax cannot say: a name that survives minifiers, the alias and the tag.
defineHidden(AsyncDisposableStack, "name", "AsyncDisposableStack", false);
defineHidden(
  AsyncDisposableStack.prototype,
  asyncDispose,
  AsyncDisposableStack.prototype.disposeAsync,
);
defineHidden(
  AsyncDisposableStack.prototype,
  rivalOf("asyncDispose"),
  AsyncDisposableStack.prototype.disposeAsync,
);
defineHidden(AsyncDisposableStack.prototype, Symbol.toStringTag, "AsyncDisposableStack", false);
