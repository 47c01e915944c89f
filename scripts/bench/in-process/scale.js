import { resourcesFor } from "./stack-workloads.js";

const heapUsed = () => {
  globalThis.gc?.();
  return process.memoryUsage().heapUsed;
};

/**
 * Prints heap bytes and nanoseconds per resource, as JSON.
 * @type {<Owner>(size: number, fill: () => Owner, empty: (owner: Owner) => void) => void}
 */
const measureScale = (size, fill, empty) => {
  const times = Array.from({ length: 5 }, () => {
    const start = performance.now();
    empty(fill());
    return ((performance.now() - start) * 1e6) / size;
  });
  const before = heapUsed();
  const owner = fill();
  const held = (heapUsed() - before) / size;
  empty(owner);
  const after = (heapUsed() - before) / size;
  // The owner is named here so that it is still alive above.
  console.log(JSON.stringify({ times, held, after, owner: typeof owner }));
};

/** @type {(stacks: import("./stack-workloads.js").Stacks, size: number) => void} */
export const measureStack = ({ DisposableStack }, size) => {
  const resources = resourcesFor(Symbol.dispose, (body) => body);
  const fill = () => {
    const stack = new DisposableStack();
    for (let i = 0; i < size; i++) stack.use(resources[i & 3]);
    return stack;
  };
  measureScale(size, fill, (stack) => stack.dispose());
};

/**
 * `size` times `add`, then as many times `delete`.
 * @type {(OwnerSet: new () => Pick<Set<object>, "add" | "delete">, size: number) => void}
 */
export const measureSet = (OwnerSet, size) => {
  const [prototype] = resourcesFor(Symbol.dispose, (body) => body);
  const members = Array.from({ length: size }, () => Object.create(prototype));
  const fill = () => {
    const set = new OwnerSet();
    for (const member of members) set.add(member);
    return set;
  };
  measureScale(size, fill, (set) => {
    for (const member of members) set.delete(member);
  });
};
