// The React Native build has this in place of its neighbour. Hermes interprets, and a call costs it as
// much as a method's own work. So the methods add their resources themselves.

import { requirePending } from "../operations/checks.js";
import { disposeResourcesAsync } from "../operations/dispose-resources.js";
import { getAsyncDisposeMethod, getDisposeMethod } from "../operations/get-method.js";
import {
  ADOPTED,
  ASYNC_DISPOSE,
  type DisposeCapability,
  SYNC_DISPOSE,
} from "../operations/records.js";
import { asDisposer, type StackState, stateOf, type WithState } from "../operations/stack-state.js";
import { Symbol, setPrototypeOf } from "../realm/intrinsics.js";
import { defineHidden } from "../realm/properties.js";
import { getPrototypeFromConstructor } from "../realm/prototype-from-constructor.js";
import { asyncDispose, keyInForce } from "../realm/symbols.js";

// Not imported: Metro turns each use of an import from another file of the build into a `require`.
const { defineProperty } = Reflect;

const STATE: unique symbol = Symbol("AsyncDisposableStack state") as never;

/** The capability of a stack that is not disposed. */
const pendingOf = (stack: unknown, caller: string): DisposeCapability => {
  const state = (stack as WithState)?.[STATE];
  const capability = state && state.owner === stack && state.capability;
  return capability || requirePending(stateOf(stack, STATE, caller).capability, caller);
};

export class AsyncDisposableStack {
  declare readonly [STATE]: StackState;

  constructor() {
    const value: StackState = { owner: this, capability: { top: undefined } };
    defineProperty(this, STATE, { __proto__: null, value } as PropertyDescriptor);
    if (new.target !== AsyncDisposableStack) {
      setPrototypeOf(this, getPrototypeFromConstructor(this, new.target, AsyncDisposableStack));
    }
  }

  get disposed(): boolean {
    return !stateOf(this, STATE, "AsyncDisposableStack.disposed").capability;
  }

  use<T>(value: T): T {
    const caller = "AsyncDisposableStack.use";
    const capability = pendingOf(this, caller);
    const asyncMethod = getAsyncDisposeMethod(value, caller);
    const method = asyncMethod ?? getDisposeMethod(value, caller, "use adopt");
    const hint = asyncMethod ? ASYNC_DISPOSE : SYNC_DISPOSE;
    capability.top = { value, method, hint, next: capability.top };
    return value;
  }

  adopt<T>(value: T, onDisposeAsync: unknown): T {
    const caller = "AsyncDisposableStack.adopt";
    const capability = pendingOf(this, caller);
    const method = asDisposer(onDisposeAsync, caller);
    capability.top = { value, method, hint: ADOPTED, next: capability.top };
    return value;
  }

  defer(onDisposeAsync: unknown): void {
    const caller = "AsyncDisposableStack.defer";
    const capability = pendingOf(this, caller);
    const method = asDisposer(onDisposeAsync, caller);
    capability.top = { value: undefined, method, hint: ASYNC_DISPOSE, next: capability.top };
  }

  move(): AsyncDisposableStack {
    const capability = pendingOf(this, "AsyncDisposableStack.move");
    const moved = new AsyncDisposableStack();
    moved[STATE].capability = capability;
    this[STATE].capability = undefined;
    return moved;
  }

  disposeAsync(): Promise<void> {
    try {
      const state = stateOf(this, STATE, "AsyncDisposableStack.disposeAsync");
      const top = state.capability?.top;
      state.capability = undefined;
      return disposeResourcesAsync(top);
    } catch (error) {
      // A wrong receiver rejects.
      return disposeResourcesAsync(undefined, { error });
    }
  }
}

const { prototype } = AsyncDisposableStack;
defineHidden(AsyncDisposableStack, "name", "AsyncDisposableStack", false);
defineHidden(prototype, asyncDispose, prototype.disposeAsync);
defineHidden(prototype, keyInForce("asyncDispose"), prototype.disposeAsync);
defineHidden(prototype, Symbol.toStringTag, "AsyncDisposableStack", false);
