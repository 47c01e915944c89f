import { count } from "./measure.js";

/**
 * @typedef {object} Owner a library's long-lived owner, used as its own manual says
 * @property {() => unknown} create
 * @property {(owner: unknown, cleanup: () => void) => unknown} add returns the new member
 * @property {(owner: unknown, member: unknown) => void} remove disposes the member too
 */

export class Member {
  /** @param {() => void} cleanup */
  constructor(cleanup) {
    this.dispose = cleanup;
  }
  [Symbol.dispose]() {
    this.dispose();
  }
}

/**
 * Replaces one of `size` live members at a time. `next` picks it, given the last pick.
 * @type {(library: Owner, size: number, next: (last: number) => number) =>
 *   import("./measure.js").Workload}
 */
const turnover = ({ create, add, remove }, size, next) => {
  const owner = create();
  const members = Array.from({ length: size }, () => add(owner, count));
  let pick = 1;
  return {
    calls: 1,
    run(times) {
      for (let i = 0; i < times; i++) {
        pick = next(pick);
        remove(owner, members[pick % size]);
        members[pick % size] = add(owner, count);
      }
    },
  };
};

/** @type {(last: number) => number} */
const random = (last) => (last * 16807) % 2147483647;

/** @type {(library: Owner) => Record<string, import("./measure.js").Workload>} */
export const setWorkloads = (library) => ({
  "10,000 live, any leaves": turnover(library, 10_000, random),
  "10,000 live, the oldest leaves": turnover(library, 10_000, (last) => last + 1),
  "10,000 live, the newest leaves": turnover(library, 10_000, () => 9999),
  "10 live, any leaves": turnover(library, 10, random),
});
