import { inspect } from "node:util";
import { runInNewContext } from "node:vm";
import { SuppressedError } from "erm-polyfill/implementation";
import { expect, test, vi } from "vitest";
import { evaluate, node } from "../support/node.js";

const twoFailures = `
  // Disposal throws the host's class if there is one, and this is about ours.
  delete globalThis.SuppressedError;
  const stack = new (require("erm-polyfill/implementation").DisposableStack)();
  stack.defer(function closeFile() { throw new RangeError("disk full"); });
  stack.defer(function closeSocket() { throw new TypeError("peer gone"); });`;

test.each([
  ["console.log", "try { stack.dispose(); } catch (error) { console.log(error); }", 0],
  ["error.stack", "try { stack.dispose(); } catch (error) { console.log(error.stack); }", 0],
  ["an uncaught crash", "stack.dispose();", 1],
  ["an unhandled rejection", "(async () => stack.dispose())();", 1],
])("%s shows both causes with their traces", (_, ending, exitCode) => {
  const { stdout, stderr, status } = node(["-e", twoFailures + ending]);
  expect(stdout + stderr).toMatch(/\[error\]: RangeError: disk full\s+at closeFile/);
  expect(stdout + stderr).toMatch(/\[suppressed\]: TypeError: peer gone\s+at closeSocket/);
  expect(status).toBe(exitCode);
});

test.each(["error", "suppressed"])("a chain 100,000 deep through .%s prints briefly", (key) => {
  let chain = "first";
  for (let i = 1; i <= 100_000; i++) {
    chain = key === "error" ? SuppressedError(chain, `#${i}`) : SuppressedError(`#${i}`, chain);
  }
  expect(chain.stack.match(/#\d+/g)).toHaveLength(key === "error" ? 16 : 8);
  expect(chain.stack).toContain("#100000");
  expect(chain.stack).toContain("...");
  expect(inspect(chain).length).toBeLessThan(20_000);
});

test("the report never turns a Buffer or an array into text, and shows an error of any realm", () => {
  const trap = vi.fn();
  for (const cause of [Buffer.alloc(20e6), Array(1e6).fill(0)]) {
    Object.assign(cause, { toString: trap, toJSON: trap });
    expect(new SuppressedError(cause, 1).stack).toContain("[error]: {}\n");
  }
  expect(trap).not.toHaveBeenCalled();
  const causes = [runInNewContext('new RangeError("far")'), new DOMException("gone", "AbortError")];
  expect(new SuppressedError(...causes).stack).toMatch(
    /RangeError: far\n +at .*AbortError: gone\n +at /s,
  );
});

test("making the error formats no trace, so a failing hook loses no cleanup", () => {
  const result = evaluate(`
    import { SuppressedError } from "erm-polyfill/implementation";
    let calls = 0;
    Error.prepareStackTrace = () => { calls++; throw 1; };
    const error = new SuppressedError("a", "b");
    console.log(JSON.stringify([calls, error.stack]));`);
  expect(result).toEqual([0, expect.stringMatching(/\[error\]: a\n +\[suppressed\]: b/)]);
});

test("a stack overflow inside one report leaves later ones whole", () => {
  const nested = () => new SuppressedError("a", new SuppressedError("b", "c"));
  let overflows = 0;
  (function descend() {
    try {
      descend();
    } catch {
      overflows++;
      // Throws again until there is room, so the overflow strikes at every depth of the getter.
      nested().stack;
    }
  })();
  expect(overflows).toBeGreaterThan(1);
  expect(nested().stack).toContain("[suppressed]: c");
});

test("the source line of a `vm` error is not taken for a frame", () => {
  let cause;
  try {
    runInNewContext('const admin = "root@example.invalid"; missing();');
  } catch (error) {
    cause = error;
  }
  expect(cause.stack).toContain("root@");
  expect(new SuppressedError(cause, 1).stack).toMatch(/missing is not defined\n +at evalmachine/);
});

test("a message of a million escape characters is cut like any other", () => {
  // A pattern that took quadratic time would not end.
  expect(new SuppressedError("\x1b".repeat(1e6), 1).stack).toContain("\x1b...\n");
});
