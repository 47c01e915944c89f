// Tools that filter or parse the text of `stack`, on each engine's format.
import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { toolPath } from "../../../scripts/lib/files.js";
import { hostModules, nodeBinary, requireHostTool } from "../../../scripts/lib/hosts.js";
import { file, folder } from "../support/consumer.js";
import { jsc, node, reactNative } from "../support/engines.js";

const StackUtils = requireHostTool("stack-utils");
const sentry = (name) => (stack) =>
  requireHostTool(`@sentry/${name}`)
    .defaultStackParser(stack)
    .map((frame) => frame.function);

/** Each gives the names of the functions that it finds. */
const parsers = {
  "Sentry for Node": sentry("node"),
  "Sentry for browsers": sentry("browser"),
  "stacktrace-parser": (stack) =>
    requireHostTool("stacktrace-parser")
      .parse(stack)
      .map((frame) => frame.methodName),
  "error-stack-parser": (stack) =>
    requireHostTool("error-stack-parser")
      .default.parse({ stack })
      .map((frame) => frame.functionName),
  "stack-utils": (stack) =>
    stack
      .split("\n")
      .flatMap((line) => new StackUtils().parseLine(line) ?? [])
      .map((frame) => frame.function),
};

const engines = {
  V8: node(20),
  JavaScriptCore: jsc,
  ...Object.fromEntries(
    Object.entries(reactNative)
      .filter(([name]) => name.includes("Hermes"))
      .map(([name, { engine }]) => [name, engine]),
  ),
};

const program = `import { DisposableStack } from "erm-polyfill";
  const stack = new DisposableStack();
  stack.defer(function closeFile() { throw new RangeError("disk full"); });
  stack.defer(function closeSocket() { throw new Error("ECONNREFUSED 127.0.0.1:5432"); });
  try { stack.dispose(); } catch (error) { (globalThis.print || console.log)(JSON.stringify(error.stack)); }`;

describe.each(Object.keys(engines))("on the format of %s", (name) => {
  const stack = engines[name](file(program));
  // stack-utils and Sentry for Node know only V8's format. Hermes writes that too.
  const names = Object.keys(parsers).filter(
    (parser) => name !== "JavaScriptCore" || !/stack-utils|Node/.test(parser),
  );

  test.each(names)("%s finds the error's own frames", (parser) => {
    expect(parsers[parser](stack)).toEqual(
      expect.arrayContaining(["disposeResources", "suppress"]),
    );
  });

  test("each cause has a place that an editor can open", () => {
    expect(stack).toMatch(/closeFile( \(|@).*\.c?js:\d+:\d+/);
    expect(stack).toMatch(/closeSocket( \(|@).*\.c?js:\d+:\d+/);
  });
});

test("Mocha shows a failed assertion and a failed disposer, with their places", () => {
  const spec = file(`import assert from "node:assert"; import { scope } from "erm-polyfill/toolkit";
    it("fails twice", () => scope((stack) => {
      stack.defer(function close() { throw new Error("disk full"); });
      assert.ok(false, "wrong total");
    }));
    it("fails in Mocha's own frames", function () {
      const error = new Error("the body");
      scope((stack) => { stack.defer(() => { throw 1; }); throw error; });
    });`);
  const { stdout } = spawnSync(nodeBinary(20), [toolPath("mocha", "mocha", hostModules), spec], {
    cwd: folder,
    encoding: "utf8",
  });
  expect(stdout).toMatch(/disk full\n +at close .*\.js:3:\d+/);
  expect(stdout).toMatch(/wrong total\n +at .*\.js:4:\d+/);
  expect(stdout).toMatch(/the body\n +at .*\.js:7:\d+/);
  expect(stdout).not.toContain("node_modules/mocha");
});
