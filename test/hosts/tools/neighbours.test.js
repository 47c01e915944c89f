import { describe, expect, test } from "vitest";
import { compilers } from "../support/compilers.js";
import { file, fixture, installed } from "../support/consumer.js";
import { node } from "../support/engines.js";
import { all, symbolsKept } from "../support/expectations.js";

const auto = 'require("erm-polyfill/auto");';
const others = {
  "core-js": 'require("core-js/actual");',
  "es-shims": 'require("disposablestack/auto");',
  "hand-written symbols": compilers.esbuild(
    "Symbol.dispose ??= Symbol(); Symbol.asyncDispose ??= Symbol();",
    "es2020",
  ),
  "a second copy": `require("vm").runInThisContext(require("fs").readFileSync("${installed}/dist/erm-polyfill.min.js", "utf8"));`,
};

describe.each([16, 20])("on Node %i", (version) => {
  const load = (first, second) =>
    node(version)(
      file(
        `"use strict"; ${first} const symbol = Symbol.dispose; ${second}
        import("${fixture("coexist.js")}").then(({ coexist }) => coexist(symbol));`,
        "cjs",
      ),
    );
  const expected = { isOneSymbol: true, log: Array(4).fill("b a true").join(" ") };

  test.each(Object.keys(others))("%s, then us", (name) =>
    expect(load(others[name], auto)).toEqual(expected),
  );
  test.each(Object.keys(others))("us, then %s", (name) =>
    expect(load(auto, others[name])).toEqual(expected),
  );
});

test("a symbol made between the ponyfill and install() is kept, and reported", () => {
  const program = `const { install, dispose } = require("erm-polyfill");
    const mine = (Symbol.dispose = Symbol());
    console.log(JSON.stringify([install().dispose, Symbol.dispose === mine]));`;
  expect(node(16)(file(program, "cjs"))).toEqual(["failed", true]);
});

describe("frozen globals", () => {
  const lockdown = 'require("ses"); lockdown();';
  const noIterators = { iteratorDispose: "failed", asyncIteratorDispose: "failed" };
  const noSymbols = {
    ...all("installed"),
    ...noIterators,
    dispose: "failed",
    asyncDispose: "failed",
  };

  test.each([
    ["--frozen-intrinsics on Node 16", node(16, "--frozen-intrinsics"), auto, noSymbols],
    [
      "--frozen-intrinsics on Node 20",
      node(20, "--frozen-intrinsics"),
      auto,
      { ...symbolsKept, ...noIterators },
    ],
    [
      "a frozen globalThis",
      node(20),
      `Object.freeze(globalThis); ${auto}`,
      {
        ...symbolsKept,
        SuppressedError: "failed",
        DisposableStack: "failed",
        AsyncDisposableStack: "failed",
      },
    ],
    ["lockdown() before", node(20), lockdown + auto, { ...symbolsKept, ...noIterators }],
    // SES removes the iterator disposers that it finds, a host's own too.
    ["lockdown() after", node(20), auto + lockdown, { ...all("kept"), ...noIterators }],
    ["lockdown() before, on Node 16", node(16), lockdown + auto, noSymbols],
    ["lockdown() after, on Node 16", node(16), auto + lockdown, { ...all("kept"), ...noIterators }],
    [
      "lockdown() before, on Node 24",
      node(24),
      lockdown + auto,
      { ...all("kept"), ...noIterators },
    ],
  ])("%s", (_, engine, setUp, firstReport) => {
    const program = `${setUp}
      const { install, dispose, DisposableStack, SuppressedError } = require("erm-polyfill");
      const stack = new DisposableStack();
      stack.use({ [dispose]() { throw "a"; } });
      stack.defer(() => { throw "b"; });
      try { stack.dispose(); } catch (error) {
        console.log(JSON.stringify([install(), error instanceof SuppressedError, error.error, error.suppressed]));
      }`;
    // /auto has run, so what could be installed is there by now.
    const report = JSON.parse(JSON.stringify(firstReport).replaceAll("installed", "kept"));
    expect(engine(file(program, "cjs"))).toEqual([report, true, "a", "b"]);
  });
});

describe.each([
  ["capnweb", 'await import("capnweb")'],
  ["whatwg-node", '(await import("@whatwg-node/disposablestack")).patchSymbols()'],
])("the ponyfill, then the rival symbols of %s", (_, rival) => {
  test("owners take resources under either key, and answer to both", () => {
    const program = `import { survey } from "./test/install/rival-survey.js";
      // capnweb needs these of a later Node.
      Object.assign(globalThis, await import("node:stream/web"), { Request: class {}, Response: class {}, Headers: class {}, Blob: class {} });
      ${rival}; console.log(JSON.stringify(await survey()));`;
    expect(node(16)(file(program))).toEqual({
      areRivals: true,
      failures: [],
      checked: 2 * (4 * 6 + 7),
    });
  });
});
