/** The hint `sync-dispose`. */
export const SYNC_DISPOSE = 0;
/** The hint `async-dispose`. */
export const ASYNC_DISPOSE = 1;
/** In place of the closure that `adopt` makes in the standard: the value is the argument. */
export const ADOPTED = 2;

type Hint = typeof SYNC_DISPOSE | typeof ASYNC_DISPOSE;

export type Method = (this: unknown, value?: unknown) => unknown;

/** A DisposableResource Record, linked to the one added before it. Four fields are 56 B in V8. */
export interface DisposableResource {
  readonly value: unknown;
  /** Missing for `null` and `undefined`. */
  readonly method: Method | undefined;
  /** The kind of method that was found: a sync resource keeps SYNC_DISPOSE on an async stack. */
  readonly hint: Hint | typeof ADOPTED;
  readonly next: DisposableResource | undefined;
}

/** A DisposeCapability Record. It is an object of its own because `move` hands it over. */
export interface DisposeCapability {
  top: DisposableResource | undefined;
}

/** A throw completion. The box tells a thrown `undefined` from no error at all. */
export interface ThrowCompletion {
  readonly error: unknown;
}
