// The React Native build has this in place of its neighbour. Hermes interprets, and a call costs it as
// much as a method's own work. So the methods add their resources themselves.

import { requirePending } from "../operations/checks.js";
import { disposeResources } from "../operations/dispose-resources.js";
import { getDisposeMethod } from "../operations/get-method.js";
import { ADOPTED, type DisposeCapability, SYNC_DISPOSE } from "../operations/records.js";
import { asDisposer, type StackState, stateOf, type WithState } from "../operations/stack-state.js";
import { Symbol, setPrototypeOf } from "../realm/intrinsics.js";
import { defineHidden } from "../realm/properties.js";
import { getPrototypeFromConstructor } from "../realm/prototype-from-constructor.js";
import { dispose, keyInForce } from "../realm/symbols.js";

// Not imported: Metro turns each use of an import from another file of the build into a `require`.
const { apply, defineProperty } = Reflect;
const NO_ARGUMENTS: readonly unknown[] = [];

const STATE: unique symbol = Symbol("DisposableStack state") as never;

/** The capability of a stack that is not disposed. */
const pendingOf = (stack: unknown, caller: string): DisposeCapability => {
  const state = (stack as WithState)?.[STATE];
  const capability = state && state.owner === stack && state.capability;
  return capability || requirePending(stateOf(stack, STATE, caller).capability, caller);
};

export class DisposableStack {
  declare readonly [STATE]: StackState;

  constructor() {
    const value: StackState = { owner: this, capability: { top: undefined } };
    defineProperty(this, STATE, { __proto__: null, value } as PropertyDescriptor);
    if (new.target !== DisposableStack) {
      setPrototypeOf(this, getPrototypeFromConstructor(this, new.target, DisposableStack));
    }
  }

  get disposed(): boolean {
    return !stateOf(this, STATE, "DisposableStack.disposed").capability;
  }

  use<T>(value: T): T {
    const caller = "DisposableStack.use";
    const capability = pendingOf(this, caller);
    const method = getDisposeMethod(value, caller, "use adopt");
    capability.top = { value, method, hint: SYNC_DISPOSE, next: capability.top };
    return value;
  }

  adopt<T>(value: T, onDispose: unknown): T {
    const caller = "DisposableStack.adopt";
    const capability = pendingOf(this, caller);
    const method = asDisposer(onDispose, caller);
    capability.top = { value, method, hint: ADOPTED, next: capability.top };
    return value;
  }

  defer(onDispose: unknown): void {
    const caller = "DisposableStack.defer";
    const capability = pendingOf(this, caller);
    const method = asDisposer(onDispose, caller);
    capability.top = { value: undefined, method, hint: SYNC_DISPOSE, next: capability.top };
  }

  move(): DisposableStack {
    const capability = pendingOf(this, "DisposableStack.move");
    const moved = new DisposableStack();
    moved[STATE].capability = capability;
    this[STATE].capability = undefined;
    return moved;
  }

  dispose(): void {
    const state = stateOf(this, STATE, "DisposableStack.dispose");
    let resource = state.capability?.top;
    state.capability = undefined;
    try {
      for (; resource; resource = resource.next) {
        const { value, method } = resource;
        if (!method) continue;
        if (resource.hint === ADOPTED) method(value);
        else if (value === undefined) method();
        else apply(method, value, NO_ARGUMENTS);
      }
    } catch (error) {
      // The general loop goes on from the first error.
      disposeResources(resource?.next, { error });
    }
  }
}

const { prototype } = DisposableStack;
defineHidden(DisposableStack, "name", "DisposableStack", false);
defineHidden(prototype, dispose, prototype.dispose);
defineHidden(prototype, keyInForce("dispose"), prototype.dispose);
defineHidden(prototype, Symbol.toStringTag, "DisposableStack", false);
