// Tools that filter or parse the text of `stack`, on each engine's format. docs/errors.md has the rules.
import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { toolPath } from "../../scripts/lib/files.js";
import { hostModules, nodeBinary, requireHostTool } from "../../scripts/lib/hosts.js";
import { file, fixture, folder } from "./support/consumer.js";
import { jsc, node, reactNative } from "./support/engines.js";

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

// Messages that end as a frame does, a frame whose URL has a port, and causes without any frame.
const program = `import { SuppressedError } from "erm-polyfill";
  import { fail } from "${fixture("failing.js")}";
  const served = Object.assign(new Error("served"), { stack: "nowhere@http://localhost:3000/@webpack/bundle.js:1:2" });
  const causes = [new Error("ECONNREFUSED 127.0.0.1:5432"), "no such bundle", { code: 409 }, served];
  const make = (list) => list.reduce((error, cause) => new SuppressedError(cause, error));
  const stacks = [fail(), make([0, 0]), make(causes), make(Array(20).fill(0))].map(({ stack }) => stack);
  (globalThis.print || console.log)(JSON.stringify(stacks));`;

describe.each(Object.keys(engines))("on the format of %s", (name) => {
  const [double, plain, tricky, long] = engines[name](file(program));

  test.each(Object.keys(parsers))("%s finds the error's own frames, and no others", (parser) => {
    const parse = parsers[parser];
    expect(parse(double)).toEqual(expect.arrayContaining(["disposeResources", "suppress"]));
    expect(parse(double).join()).not.toMatch(/close|nowhere|Error/);
    expect([parse(tricky), parse(long)]).toEqual([parse(plain), parse(plain)]);
  });

  test("stack-utils keeps each cause and its place, even if it filters out every frame", () => {
    const clean = (stack) => new StackUtils({ internals: [/:\d+:\d+\)?$/] }).clean(stack);
    expect(clean(double)).toMatch(
      /disk full,\n +closeFile .*\.c?js \d+ \d+ .*look at.*peer gone.*\n +closeSocket /s,
    );
    expect(clean(tricky)).toMatch(/served.*409.*no such bundle.*ECONNREFUSED 127.0.0.1:5432/s);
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
  expect(stdout).toMatch(/disk full,\n +at close .*\.js 3 \d+/);
  expect(stdout).toMatch(/wrong total,\n +at .*\.js 4 \d+/);
  expect(stdout).toMatch(/the body,\n +at .*\.js 7 \d+/);
  expect(stdout).not.toContain("node_modules/mocha");
});
