import { fail } from "./checks.js";
import type { DisposableResourceStack } from "./records.js";

/**
 * What a stack of the React Native build keeps under a symbol, in place of a private field. Babel
 * makes such a field slow there, and not private. The record stays writable when its stack is
 * frozen.
 */
export interface StackState {
  /** The brand: a copy or an heir of a stack has the same record, but is not its owner. */
  readonly owner: object;
  /** Missing once the stack is disposed, which also lets go of its resources. */
  resources: DisposableResourceStack | undefined;
}

type WithState = Record<symbol, StackState | undefined> | null | undefined;

/** RequireInternalSlot. */
export const stateOf = (stack: unknown, key: symbol, caller: string): StackState => {
  const state = (stack as WithState)?.[key];
  return state && state.owner === stack ? state : fail(caller, "wrong receiver");
};
