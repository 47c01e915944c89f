import type { Signal } from "./host.js";

/**
 * Another listener can hide a signal's `abort` event from us with `stopImmediatePropagation()`. So
 * we also listen to a second signal, which aborts with the first and which no one else can reach. A
 * host may remember each such signal for as long as its source lives, so all subscriptions share
 * one.
 */
class Follower {
  readonly #signal: Signal;
  readonly #callbacks = new Set<() => void>();
  /** One listener for them all, since Node warns of more than ten. */
  readonly #listener = (): void => this.#callbacks.forEach((callback) => void callback());

  constructor(source: Signal) {
    this.#signal = AbortSignal.any([source]);
  }

  add(callback: () => void): void {
    if (!this.#callbacks.size) this.#signal.addEventListener("abort", this.#listener);
    this.#callbacks.add(callback);
  }

  delete(callback: () => void): void {
    this.#callbacks.delete(callback);
    // A host keeps a follower alive while it has a listener.
    if (!this.#callbacks.size) this.#signal.removeEventListener("abort", this.#listener);
  }
}

const followers: WeakMap<Signal, Follower | undefined> = /* @__PURE__ */ new WeakMap();

const followerOf = (signal: Signal): Follower | undefined => {
  if (!followers.has(signal)) {
    try {
      followers.set(signal, new Follower(signal));
    } catch {
      // The host has no `any`, or the signal is not the host's.
      followers.set(signal, undefined);
    }
  }
  return followers.get(signal);
};

/**
 * Calls back when a signal aborts, and returns the function that ends this. Anyone can stop or
 * fake the `abort` event, so it goes by the signal's state.
 */
export const onAbort = (signal: Signal, callback: () => void): (() => void) => {
  const follower = followerOf(signal);
  const check = (): void => {
    if (signal.aborted) callback();
  };
  signal.addEventListener("abort", check);
  follower?.add(check);
  return () => {
    signal.removeEventListener("abort", check);
    follower?.delete(check);
  };
};
