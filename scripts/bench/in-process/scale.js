import { resourcesFor } from "./stack-workloads.js";

const heapUsed = () => {
  globalThis.gc?.();
  return process.memoryUsage().heapUsed;
};

/**
 * Prints heap bytes and nanoseconds per resource on one stack of `size`, as JSON.
 * @type {(stacks: import("./stack-workloads.js").Stacks, size: number) => void}
 */
export const measureScale = ({ DisposableStack }, size) => {
  const resources = resourcesFor(Symbol.dispose, (body) => body);
  const fill = () => {
    const stack = new DisposableStack();
    for (let i = 0; i < size; i++) stack.use(resources[i & 3]);
    return stack;
  };
  const times = Array.from({ length: 5 }, () => {
    const start = performance.now();
    fill().dispose();
    return ((performance.now() - start) * 1e6) / size;
  });
  const before = heapUsed();
  const stack = fill();
  const held = (heapUsed() - before) / size;
  stack.dispose();
  const after = (heapUsed() - before) / size;
  console.log(JSON.stringify({ times, held, after, disposed: stack.disposed }));
};
