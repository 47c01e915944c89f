import { addDisposableResource } from "../operations/add-disposable-resource.js";
import { fail, requireCallable, requirePending } from "../operations/checks.js";
import { disposeResources } from "../operations/dispose-resources.js";
import { ADOPTED, type DisposableResourceStack, SYNC_DISPOSE } from "../operations/records.js";
import { setPrototypeOf } from "../realm/intrinsics.js";
import { defineHidden } from "../realm/properties.js";
import { getPrototypeFromConstructor } from "../realm/prototype-from-constructor.js";
import { dispose, rivalOf } from "../realm/symbols.js";

// Exports nothing, but keeps the global types of the symbols in the declarations.
export type {} from "../realm/symbols.js";

export interface DisposableStack {
  /** The same function as `dispose`. */
  [Symbol.dispose](): void;
  readonly [Symbol.toStringTag]: string;
}

/** This package's DisposableStack, even on a runtime that has one built in. */
export class DisposableStack {
  /** Missing once the stack is disposed, which also lets go of its resources. */
  #resources: DisposableResourceStack | undefined = { top: undefined };

  /** RequireInternalSlot. `#resources in stack` would need Node 16. */
  static #resourcesOf(stack: DisposableStack, caller: string): DisposableResourceStack | undefined {
    try {
      return stack.#resources;
    } catch {
      return fail(caller, "wrong receiver");
    }
  }

  constructor() {
    if (new.target !== DisposableStack) {
      setPrototypeOf(this, getPrototypeFromConstructor(this, new.target, DisposableStack));
    }
  }

  /** Whether the stack has been disposed or moved. */
  get disposed(): boolean {
    return !DisposableStack.#resourcesOf(this, "DisposableStack.disposed");
  }

  /**
   * Adds a resource and returns it. `null` and `undefined` are allowed.
   * @example const file = stack.use(openFile(path));
   */
  use<T extends Disposable | null | undefined>(value: T): T {
    const caller = "DisposableStack.use";
    const resources = requirePending(DisposableStack.#resourcesOf(this, caller), caller);
    addDisposableResource(resources, value, SYNC_DISPOSE, undefined, caller);
    return value;
  }

  /**
   * Adds any value, with the function that releases it, and returns the value.
   * @example const fd = stack.adopt(openSync(path, "r"), closeSync);
   */
  adopt<T>(value: T, onDispose: (value: T) => void): T {
    const caller = "DisposableStack.adopt";
    const resources = requirePending(DisposableStack.#resourcesOf(this, caller), caller);
    addDisposableResource(resources, value, ADOPTED, requireCallable(onDispose, caller), caller);
    return value;
  }

  /**
   * Adds a function to call on disposal.
   * @example stack.defer(() => console.groupEnd());
   */
  defer(onDispose: () => void): void {
    const caller = "DisposableStack.defer";
    const resources = requirePending(DisposableStack.#resourcesOf(this, caller), caller);
    addDisposableResource(
      resources,
      undefined,
      SYNC_DISPOSE,
      requireCallable(onDispose, caller),
      caller,
    );
  }

  /**
   * Moves all resources to a new stack, and marks this stack as disposed.
   * @example this.resources = stack.move(); // set-up succeeded: keep them
   */
  move(): DisposableStack {
    const caller = "DisposableStack.move";
    const moved = new DisposableStack();
    moved.#resources = requirePending(DisposableStack.#resourcesOf(this, caller), caller);
    this.#resources = undefined;
    return moved;
  }

  /** Disposes each resource once, newest first. Several errors become a SuppressedError. */
  dispose(): void {
    const resources = DisposableStack.#resourcesOf(this, "DisposableStack.dispose");
    this.#resources = undefined;
    disposeResources(resources);
  }
}

// What class syntax cannot say: a name that survives minifiers, the alias and the tag.
defineHidden(DisposableStack, "name", "DisposableStack", false);
defineHidden(DisposableStack.prototype, dispose, DisposableStack.prototype.dispose);
defineHidden(DisposableStack.prototype, rivalOf("dispose"), DisposableStack.prototype.dispose);
defineHidden(DisposableStack.prototype, Symbol.toStringTag, "DisposableStack", false);
