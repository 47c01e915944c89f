// Runs inside the process under test, on Node or jsc.

/**
 * @typedef {object} Workload
 * @property {number} calls how many disposers one operation must call
 * @property {(times: number) => unknown} run makes `times` operations
 */

const counter = { calls: 0 };

/** Every disposer calls this, so that an implementation which skips work is caught. */
export const count = () => {
  counter.calls++;
};

const SAMPLE_MS = 20;
const WARM_UP_SAMPLES = 8;
const SAMPLES = 9;

/** @type {(workload: Workload, times: number) => Promise<number>} */
const time = async ({ calls, run }, times) => {
  counter.calls = 0;
  const start = performance.now();
  await run(times);
  const elapsed = performance.now() - start;
  if (counter.calls !== calls * times)
    throw new Error(`${counter.calls} disposer calls, not ${calls * times}`);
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
    let times = 1;
    for (let warm = 0; warm < WARM_UP_SAMPLES; ) {
      if ((await time(workload, times)) < SAMPLE_MS) times *= 2;
      else warm++;
    }
    results[name] = [];
    for (let i = 0; i < SAMPLES; i++)
      results[name].push(((await time(workload, times)) * 1e6) / times);
  }
  (Reflect.get(globalThis, "print") ?? console.log)(JSON.stringify(results));
};
