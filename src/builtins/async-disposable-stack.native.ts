// The React Native build has this in place of its neighbour. It differs only in where the state is
// kept.

import { addDisposableResource } from "../operations/add-disposable-resource.js";
import { requireCallable, requirePending } from "../operations/checks.js";
import { disposeResourcesAsync } from "../operations/dispose-resources.js";
import { ADOPTED, ASYNC_DISPOSE } from "../operations/records.js";
import { type StackState, stateOf } from "../operations/stack-state.js";
import { defineProperty, setPrototypeOf } from "../realm/intrinsics.js";
import { defineHidden } from "../realm/properties.js";
import { getPrototypeFromConstructor } from "../realm/prototype-from-constructor.js";
import { asyncDispose, rivalOf } from "../realm/symbols.js";

const STATE: unique symbol = Symbol("AsyncDisposableStack state") as never;

export class AsyncDisposableStack {
  declare readonly [STATE]: StackState;

  constructor() {
    const value: StackState = { owner: this, resources: { top: undefined } };
    defineProperty(this, STATE, { __proto__: null, value } as PropertyDescriptor);
    if (new.target !== AsyncDisposableStack) {
      setPrototypeOf(this, getPrototypeFromConstructor(this, new.target, AsyncDisposableStack));
    }
  }

  get disposed(): boolean {
    return !stateOf(this, STATE, "AsyncDisposableStack.disposed").resources;
  }

  use<T>(value: T): T {
    const caller = "AsyncDisposableStack.use";
    const resources = requirePending(stateOf(this, STATE, caller).resources, caller);
    addDisposableResource(resources, value, ASYNC_DISPOSE, undefined, caller);
    return value;
  }

  adopt<T>(value: T, onDisposeAsync: unknown): T {
    const caller = "AsyncDisposableStack.adopt";
    const resources = requirePending(stateOf(this, STATE, caller).resources, caller);
    addDisposableResource(
      resources,
      value,
      ADOPTED,
      requireCallable(onDisposeAsync, caller),
      caller,
    );
    return value;
  }

  defer(onDisposeAsync: unknown): void {
    const caller = "AsyncDisposableStack.defer";
    const resources = requirePending(stateOf(this, STATE, caller).resources, caller);
    addDisposableResource(
      resources,
      undefined,
      ASYNC_DISPOSE,
      requireCallable(onDisposeAsync, caller),
      caller,
    );
  }

  move(): AsyncDisposableStack {
    const caller = "AsyncDisposableStack.move";
    const resources = requirePending(stateOf(this, STATE, caller).resources, caller);
    const moved = new AsyncDisposableStack();
    moved[STATE].resources = resources;
    this[STATE].resources = undefined;
    return moved;
  }

  disposeAsync(): Promise<void> {
    try {
      const state = stateOf(this, STATE, "AsyncDisposableStack.disposeAsync");
      const { resources } = state;
      state.resources = undefined;
      return disposeResourcesAsync(resources);
    } catch (error) {
      // A wrong receiver rejects.
      return disposeResourcesAsync(undefined, { error });
    }
  }
}

const { prototype } = AsyncDisposableStack;
defineHidden(AsyncDisposableStack, "name", "AsyncDisposableStack", false);
defineHidden(prototype, asyncDispose, prototype.disposeAsync);
defineHidden(prototype, rivalOf("asyncDispose"), prototype.disposeAsync);
defineHidden(prototype, Symbol.toStringTag, "AsyncDisposableStack", false);
