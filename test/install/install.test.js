import { describe, expect, test } from "vitest";
import { hostHasSymbols } from "../../scripts/lib/bare-node.js";
import { evaluate, hideSymbols, realm, script } from "../support/node.js";

const installAfter = (setUp, flags) =>
  evaluate(
    `import { createRequire } from "node:module";
    const require = createRequire(process.cwd() + "/");
    const copy = await import("./dist/esm/implementation.js");
    ${setUp};
    const { install } = await import("erm-polyfill");
    console.log(JSON.stringify(install()));`,
    flags,
  );

const onNode20 = {
  dispose: "kept",
  asyncDispose: "kept",
  SuppressedError: "installed",
  DisposableStack: "installed",
  AsyncDisposableStack: "installed",
  iteratorDispose: "installed",
  asyncIteratorDispose: "installed",
};

describe("install()", () => {
  test("installs what is missing", () => expect(installAfter("")).toEqual(onNode20));

  test.each(['require("erm-polyfill/auto")', 'await import("./dist/esm/auto.js")'])(
    "keeps everything after %s",
    (setUp) => expect(Object.values(installAfter(setUp))).toEqual(Array(7).fill("kept")),
  );

  test.each([
    [
      "SuppressedError",
      "has the wrong signature",
      "class extends Error { constructor(a, b) { super(); } }",
    ],
    ["DisposableStack", "is no class", "42"],
    ["DisposableStack", "loses cleanup", "class extends copy.DisposableStack { use() {} }"],
    ["DisposableStack", "answers to another symbol", "class { use() {} [Symbol()]() {} }"],
    [
      "AsyncDisposableStack",
      "refuses sync resources",
      "class { use() { throw new TypeError(); } }",
    ],
    [
      "AsyncDisposableStack",
      "awaits a sync disposer",
      "class extends copy.AsyncDisposableStack { use(value) { this.defer(value[Symbol.dispose]); } }",
    ],
  ])("replaces a %s that %s, and nothing else", (name, _, faulty) => {
    const report = installAfter(`Object.assign(globalThis, copy); globalThis.${name} = ${faulty}`);
    const kept = { SuppressedError: "kept", DisposableStack: "kept", AsyncDisposableStack: "kept" };
    expect(report).toEqual({ ...onNode20, ...kept, [name]: "replaced" });
  });

  test("reports what it cannot define", () => {
    const locked = 'Object.defineProperty(globalThis, "DisposableStack", { value: undefined })';
    expect(installAfter(locked, ["--frozen-intrinsics"])).toEqual({
      ...onNode20,
      DisposableStack: "failed",
      iteratorDispose: "failed",
      asyncIteratorDispose: "failed",
    });
  });
});

test("owners take resources under a rival symbol too, and answer to it", () => {
  const result = evaluate(`${hideSymbols}
    const { survey } = await import("./test/install/rival-survey.js");
    Symbol.dispose = Symbol();
    Symbol.asyncDispose = Symbol();
    console.log(JSON.stringify(await survey()));`);
  expect(result).toEqual({ areRivals: true, failures: [], checked: 2 * (4 * 6 + 7) });
});

if (hostHasSymbols) {
  process.stderr.write("\n*** The tests of missing symbols DID NOT RUN: use Node 20 or 22 ***\n");
}

describe.skipIf(hostHasSymbols)("the symbols", () => {
  const keysIn = (globals) => {
    const run = realm(globals);
    run(script);
    return run("[Symbol.dispose, Symbol.asyncDispose].map(Symbol.keyFor).join()");
  };

  test.each(["18.18.0", "18.20.8", "20.4.0", "20.10.0", "20.20.2", "21.0.0", "22.1.0"])(
    "are Node's inside Node %s",
    (version) =>
      expect(keysIn({ process: { version: `v${version}` } })).toBe(
        "nodejs.dispose,nodejs.asyncDispose",
      ),
  );

  test.each([
    "v14.21.3",
    "v16.20.2",
    "v18.2.0",
    "v18.17.1",
    "v19.9.0",
    "v20.3.1",
    "v23.11.1",
    "",
    undefined,
  ])("are the compilers' where process.version is %j", (version) =>
    expect(keysIn({ process: { version } })).toBe("Symbol.dispose,Symbol.asyncDispose"),
  );

  test("keep a hand-written value, and get the standard's attributes", () => {
    const run = realm();
    const mine = run("Symbol.dispose = Symbol()");
    run(script);
    expect({ ...run('Object.getOwnPropertyDescriptor(Symbol, "dispose")') }).toEqual({
      value: mine,
      writable: false,
      enumerable: false,
      configurable: false,
    });
    expect(run("Symbol.dispose in DisposableStack.prototype")).toBe(true);
  });
});

test.skipIf(hostHasSymbols)(
  "a vm context that is given the host's symbols takes the host's handles",
  () => {
    const run = realm({ host: Symbol, timer: setTimeout(() => {}) });
    run("Symbol.dispose = host.dispose; Symbol.asyncDispose = host.asyncDispose");
    run(script);
    expect(
      run(
        "const stack = new DisposableStack(); stack.use(timer); stack.dispose(); timer._destroyed",
      ),
    ).toBe(true);
  },
);
