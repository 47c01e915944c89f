import { count } from "./measure.js";
import { escaped } from "./stack-workloads.js";

/** @typedef {Record<string, import("./measure.js").Workload>} Workloads */

/**
 * @type {(DisposableStack: import("./stack-workloads.js").Stacks["DisposableStack"]) => Workloads}
 */
export const byHand = (DisposableStack) => {
  const workload = {
    calls: 1,
    /** @param {number} times */
    run(times) {
      for (let i = 0; i < times; i++) {
        const stack = new DisposableStack();
        try {
          escaped.stack = stack;
          stack.defer(count);
        } finally {
          stack.dispose();
        }
      }
    },
  };
  return {
    "`scope` with one `defer`": workload,
    "`within` with an object manager": workload,
    "`attach`, then dispose": workload,
  };
};

/**
 * @type {(toolkit: Record<"scope" | "within" | "attach", (...args: unknown[]) => any>) =>
 *   Workloads}
 */
export const withToolkit = ({ scope, within, attach }) => {
  const manager = { enter: () => ({}), exit: count };
  return {
    "`scope` with one `defer`": {
      calls: 1,
      run(times) {
        for (let i = 0; i < times; i++) {
          scope((/** @type {DisposableStack} */ stack) => {
            escaped.stack = stack;
            stack.defer(count);
          });
        }
      },
    },
    "`within` with an object manager": {
      calls: 1,
      run(times) {
        for (let i = 0; i < times; i++) {
          within(manager, (/** @type {object} */ value) => {
            escaped.stack = value;
          });
        }
      },
    },
    "`attach`, then dispose": {
      calls: 1,
      run(times) {
        for (let i = 0; i < times; i++) {
          const lease = attach({ value: i }, count);
          escaped.stack = lease;
          lease[Symbol.dispose]();
        }
      },
    },
  };
};
