import { expect, test } from "vitest";
import { realm, script } from "../support/node.js";

// Runs in a realm of its own, and uses none of what it has broken.
async function tamperThenDispose() {
  const { defineProperty, getPrototypeOf } = Object;
  const { ownKeys } = Reflect;
  const originals = {
    TypeError,
    ReferenceError,
    SuppressedError,
    DisposableStack,
    AsyncDisposableStack,
  };
  const { dispose, asyncDispose } = Symbol;
  const asyncDisposer = (async function* () {})()[asyncDispose];
  const iteratorDisposer = [].keys()[dispose];
  let log = "";
  const trap = () => {
    log += "TRAPPED ";
  };
  const poison = (target, key) =>
    defineProperty(target, key, { __proto__: null, get: trap, set: trap, configurable: true });
  const targets = [
    [Reflect, ownKeys(Reflect)],
    [Function.prototype, ["call", "apply", "bind"]],
    [Promise.prototype, ["then", "catch", "finally"]],
    [globalThis, ["Error", "Promise", "Reflect", "Object", "Symbol", ...ownKeys(originals)]],
    [
      Object.prototype,
      "0 1 then top next method kind error suppressed message cause get set value writable enumerable".split(
        " ",
      ),
    ],
    [Array.prototype, ownKeys(Array.prototype).filter((key) => key !== "length")],
  ];
  for (let i = 0; i < targets.length; i++) {
    for (let k = 0; k < targets[i][1].length; k++) poison(targets[i][0], targets[i][1][k]);
  }

  const exercise = async (Stack, method) => {
    const stack = new Stack();
    const note = (text) => {
      log += `${text} `;
      throw text;
    };
    stack.use({ [dispose]: () => note("use") });
    stack.use(null);
    stack.adopt("adopt", note);
    stack.defer(() => note("defer"));
    const expectError = (Type, action) => {
      try {
        action();
      } catch (error) {
        log += `${getPrototypeOf(error) === Type.prototype} `;
      }
    };
    expectError(originals.TypeError, () => stack.use({}));
    const moved = stack.move();
    expectError(originals.ReferenceError, () => stack.use(null));
    try {
      await moved[method]();
    } catch (error) {
      log += `${error instanceof originals.SuppressedError} ${error.suppressed.error}; `;
    }
  };
  await exercise(originals.DisposableStack, "dispose");
  await exercise(originals.AsyncDisposableStack, "disposeAsync");
  const iterator = {
    iteratorDisposer,
    asyncDisposer,
    return() {
      log += "return ";
    },
  };
  iterator.iteratorDisposer();
  await iterator.asyncDisposer();
  done(log);
}

test("later changes to the built-ins change nothing", async () => {
  const log = await new Promise((done) => {
    const run = realm({ done });
    run(script);
    run(`(${tamperThenDispose})()`);
  });
  expect(log).toBe(`${"true true defer adopt use true adopt; ".repeat(2)}return return `);
});
