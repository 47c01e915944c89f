// Runs inside the process under test, on Node, jsc or Hermes.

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

// Hermes has only a clock of whole milliseconds, so its samples are longer. It has no JIT to warm
// up.
const clock = globalThis.performance ?? Date;
const SAMPLE_MS = globalThis.performance ? 8 : 25;
const WARM_UP_MS = globalThis.performance ? 200 : 0;
const WARM_UP_SAMPLES = globalThis.performance ? 4 : 1;
const SAMPLES = 5;

/** @type {(workload: Workload, times: number) => Promise<number>} */
const time = async ({ calls, run }, times) => {
  counter.calls = 0;
  const start = clock.now();
  await run(times);
  const elapsed = clock.now() - start;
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
    // Many short calls first. A JIT that meets only long ones compiles the loop as it runs, and how
    // good that code is differs from one process to the next.
    for (const warmAt = clock.now() + WARM_UP_MS; clock.now() < warmAt; ) await time(workload, 4);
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
