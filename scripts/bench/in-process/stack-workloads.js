import { count } from "./measure.js";

/** @typedef {Pick<typeof globalThis, "DisposableStack" | "AsyncDisposableStack">} Stacks */

/** Each stack is stored here, so that the compiler cannot do away with it. */
export const escaped = { stack: {} };

const fail = () => {
  count();
  throw "failure";
};

/**
 * Four shapes: two classes, a literal and a function.
 * @type {(key: symbol, wrap: (body: () => void) => () => unknown) => any[]}
 */
export const resourcesFor = (key, wrap) => {
  class Plain {}
  class WithField {
    id = 1;
  }
  Reflect.set(Plain.prototype, key, wrap(count));
  Reflect.set(WithField.prototype, key, wrap(count));
  return [
    new Plain(),
    new WithField(),
    { name: "", [key]: wrap(count) },
    Object.assign(() => {}, { [key]: wrap(count) }),
  ];
};

/** @type {(stacks: Stacks) => Record<string, import("./measure.js").Workload>} */
export const stackWorkloads = ({ DisposableStack, AsyncDisposableStack }) => {
  const resources = resourcesFor(Symbol.dispose, (body) => () => body());
  const asyncResources = resourcesFor(Symbol.asyncDispose, (body) => async () => body());
  return {
    "use + adopt + defer": {
      calls: 3,
      run(times) {
        for (let i = 0; i < times; i++) {
          const stack = new DisposableStack();
          escaped.stack = stack;
          stack.use(resources[i & 3]);
          stack.adopt(i, count);
          stack.defer(count);
          stack.dispose();
        }
      },
    },
    "1,000 use": {
      calls: 1000,
      run(times) {
        for (let i = 0; i < times; i++) {
          const stack = new DisposableStack();
          escaped.stack = stack;
          for (let k = 0; k < 1000; k++) stack.use(resources[k & 3]);
          stack.dispose();
        }
      },
    },
    "two and move": {
      calls: 2,
      run(times) {
        for (let i = 0; i < times; i++) {
          const stack = new DisposableStack();
          escaped.stack = stack;
          stack.use(resources[i & 3]);
          stack.use(resources[(i + 1) & 3]);
          const moved = stack.move();
          escaped.stack = moved;
          moved.dispose();
        }
      },
    },
    "async, three": {
      calls: 3,
      async run(times) {
        for (let i = 0; i < times; i++) {
          const stack = new AsyncDisposableStack();
          escaped.stack = stack;
          stack.use(asyncResources[i & 3]);
          stack.use(resources[i & 3]);
          stack.defer(count);
          await stack.disposeAsync();
        }
      },
    },
    "async, 1,000": {
      calls: 1000,
      async run(times) {
        for (let i = 0; i < times; i++) {
          const stack = new AsyncDisposableStack();
          escaped.stack = stack;
          for (let k = 0; k < 1000; k++) stack.use(asyncResources[k & 3]);
          await stack.disposeAsync();
        }
      },
    },
    "three errors": {
      calls: 3,
      run(times) {
        for (let i = 0; i < times; i++) {
          const stack = new DisposableStack();
          for (let k = 0; k < 3; k++) stack.defer(fail);
          try {
            stack.dispose();
          } catch (error) {
            escaped.stack = { error };
          }
        }
      },
    },
  };
};
