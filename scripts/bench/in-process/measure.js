// Runs inside the process under test, on Node or jsc.

/**
 * @typedef {object} Workload
 * @property {number} calls how many disposers one operation must call
 * @property {(count: number) => unknown} run makes `count` operations
 */

/** Every disposer counts here, so that an implementation which skips work is caught. */
export const counter = { calls: 0 };

const SAMPLE_MS = 20;
const WARM_UP_SAMPLES = 8;
const SAMPLES = 9;

/** @type {(workload: Workload, count: number) => Promise<number>} */
const time = async ({ calls, run }, count) => {
  counter.calls = 0;
  const start = performance.now();
  await run(count);
  const elapsed = performance.now() - start;
  if (counter.calls !== calls * count)
    throw new Error(`${counter.calls} disposer calls, not ${calls * count}`);
  return elapsed;
};

/**
 * Prints samples of each workload, in nanoseconds per operation, as JSON.
 * @type {(workloads: Record<string, Workload>) => Promise<void>}
 */
export const measure = async (workloads) => {
  /** @type {Record<string, number[]>} */
  const results = {};
  for (const [name, workload] of Object.entries(workloads)) {
    let count = 1;
    for (let warm = 0; warm < WARM_UP_SAMPLES; ) {
      if ((await time(workload, count)) < SAMPLE_MS) count *= 2;
      else warm++;
    }
    results[name] = [];
    for (let i = 0; i < SAMPLES; i++)
      results[name].push(((await time(workload, count)) * 1e6) / count);
  }
  (Reflect.get(globalThis, "print") ?? console.log)(JSON.stringify(results));
};
