import { setImmediate } from "node:timers/promises";

/** A WeakRef holds its target until the job ends, and finalizers run in a later one. */
export async function collectGarbage() {
  for (let round = 0; round < 3; round++) {
    await setImmediate();
    globalThis.gc();
  }
  await setImmediate();
}

/**
 * V8 now and then reserves up to 256 kB in a space, and counts that as used. A collection gives it
 * back. So each reading follows a collection at once, and the lowest one is taken.
 */
export async function heapUsed() {
  const readings = [];
  for (let round = 0; round < 4; round++) {
    await setImmediate();
    globalThis.gc();
    readings.push(process.memoryUsage().heapUsed);
  }
  return Math.min(...readings);
}
