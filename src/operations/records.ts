// https://tc39.es/ecma262/#sec-disposableresource-records

/** The kind `sync-dispose`. */
export const SYNC_DISPOSE = 0;
/** The kind `async-dispose`. */
export const ASYNC_DISPOSE = 1;
/**
 * A kind of our own, which saves the closure that `adopt` makes: the method gets the value as its
 * argument.
 */
export const ADOPTED = 2;

export type Kind = typeof SYNC_DISPOSE | typeof ASYNC_DISPOSE | typeof ADOPTED;

export type Method = (this: unknown, value?: unknown) => unknown;

/** A DisposableResource Record. Four fields take 56 B in V8. */
export interface DisposableResource {
  readonly value: unknown;
  readonly kind: Kind;
  /** Missing for `null` and `undefined`, which only an async stack records. */
  readonly method: Method | undefined;
  /** The resource that was added before this one. */
  next: DisposableResource | undefined;
}

/**
 * The standard's List of resources is a linked list here, newest first, because that is faster than
 * an array.
 */
export interface DisposableResourceStack {
  top: DisposableResource | undefined;
}

/** A throw completion. The box tells a thrown `undefined` from no error at all. */
export interface ThrowCompletion {
  readonly error: unknown;
}
