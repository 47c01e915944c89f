import { setImmediate } from "node:timers/promises";

/** A WeakRef holds its target until the job ends, and finalizers run in a later one. */
export async function collectGarbage() {
  for (let round = 0; round < 3; round++) {
    await setImmediate();
    globalThis.gc();
  }
  await setImmediate();
}

export async function heapUsed() {
  await collectGarbage();
  return process.memoryUsage().heapUsed;
}
