// The React Native build has this in place of its neighbour. It differs only in where the state is
// kept.

import { addDisposableResource } from "../operations/add-disposable-resource.js";
import { requireCallable, requirePending } from "../operations/checks.js";
import { disposeResources } from "../operations/dispose-resources.js";
import { ADOPTED, SYNC_DISPOSE } from "../operations/records.js";
import { type StackState, stateOf } from "../operations/stack-state.js";
import { defineProperty, setPrototypeOf } from "../realm/intrinsics.js";
import { defineHidden } from "../realm/properties.js";
import { getPrototypeFromConstructor } from "../realm/prototype-from-constructor.js";
import { dispose, rivalOf } from "../realm/symbols.js";

const STATE: unique symbol = Symbol("DisposableStack state") as never;

export class DisposableStack {
  declare readonly [STATE]: StackState;

  constructor() {
    const value: StackState = { owner: this, resources: { top: undefined } };
    defineProperty(this, STATE, { __proto__: null, value } as PropertyDescriptor);
    if (new.target !== DisposableStack) {
      setPrototypeOf(this, getPrototypeFromConstructor(this, new.target, DisposableStack));
    }
  }

  get disposed(): boolean {
    return !stateOf(this, STATE, "DisposableStack.disposed").resources;
  }

  use<T>(value: T): T {
    const caller = "DisposableStack.use";
    const resources = requirePending(stateOf(this, STATE, caller).resources, caller);
    addDisposableResource(resources, value, SYNC_DISPOSE, undefined, caller);
    return value;
  }

  adopt<T>(value: T, onDispose: unknown): T {
    const caller = "DisposableStack.adopt";
    const resources = requirePending(stateOf(this, STATE, caller).resources, caller);
    addDisposableResource(resources, value, ADOPTED, requireCallable(onDispose, caller), caller);
    return value;
  }

  defer(onDispose: unknown): void {
    const caller = "DisposableStack.defer";
    const resources = requirePending(stateOf(this, STATE, caller).resources, caller);
    addDisposableResource(
      resources,
      undefined,
      SYNC_DISPOSE,
      requireCallable(onDispose, caller),
      caller,
    );
  }

  move(): DisposableStack {
    const caller = "DisposableStack.move";
    const resources = requirePending(stateOf(this, STATE, caller).resources, caller);
    const moved = new DisposableStack();
    moved[STATE].resources = resources;
    this[STATE].resources = undefined;
    return moved;
  }

  dispose(): void {
    const state = stateOf(this, STATE, "DisposableStack.dispose");
    const { resources } = state;
    state.resources = undefined;
    disposeResources(resources);
  }
}

const { prototype } = DisposableStack;
defineHidden(DisposableStack, "name", "DisposableStack", false);
defineHidden(prototype, dispose, prototype.dispose);
defineHidden(prototype, rivalOf("dispose"), prototype.dispose);
defineHidden(prototype, Symbol.toStringTag, "DisposableStack", false);
