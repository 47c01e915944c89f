import { count } from "./measure.js";

/**
 * `size` replacements in one go, while all the earlier members are still closing.
 * @type {<Owner extends { disposeAsync(): Promise<void> }>(Owner: new () => Owner, size: number,
 *   replace: (owner: Owner, member: AsyncDisposable) => unknown) =>
 *   import("./measure.js").Workload}
 */
const burst = (Owner, size, replace) => ({
  calls: size,
  async run(times) {
    for (let i = 0; i < times; i++) {
      const owner = new Owner();
      const closing = new Promise((resolve) => setImmediate(resolve));
      const disposer = () => closing.then(count);
      for (let k = 0; k < size; k++) replace(owner, { [Symbol.asyncDispose]: disposer });
      await owner.disposeAsync();
    }
  },
});

/**
 * @type {(toolkit: typeof import("../../../src/toolkit/index.js"), size: number) =>
 *   Record<string, import("./measure.js").Workload>}
 */
export const burstWorkloads = ({ AsyncDisposableSet, AsyncDisposableSlot }, size) => ({
  "`slot.set`": burst(AsyncDisposableSlot, size, (slot, member) => slot.set(member)),
  "`add` and `delete`": burst(AsyncDisposableSet, size, (set, member) =>
    set.delete(set.add(member)),
  ),
  "`add` and `clear`": burst(
    AsyncDisposableSet,
    size,
    (set, member) => set.add(member) && set.clear(),
  ),
});
