// The baseline: an array of functions, with no check and no SuppressedError.

export class DisposableStack {
  /** @type {(() => unknown)[]} */
  callbacks = [];

  /** @param {any} value */
  use(value) {
    this.callbacks.push(() => value[Symbol.dispose]());
  }
  /** @param {unknown} value @param {(value: unknown) => void} callback */
  adopt(value, callback) {
    this.callbacks.push(() => callback(value));
  }
  /** @param {() => unknown} callback */
  defer(callback) {
    this.callbacks.push(callback);
  }
  move() {
    const moved = new DisposableStack();
    [moved.callbacks, this.callbacks] = [this.callbacks, moved.callbacks];
    return moved;
  }
  dispose() {
    for (let i = this.callbacks.length; i--; ) {
      try {
        this.callbacks[i]();
      } catch {}
    }
  }
}

export class AsyncDisposableStack extends DisposableStack {
  /** @param {any} value */
  use(value) {
    this.callbacks.push(() => (value[Symbol.asyncDispose] ?? value[Symbol.dispose]).call(value));
  }
  async disposeAsync() {
    for (let i = this.callbacks.length; i--; ) await this.callbacks[i]();
  }
}
