import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { nodeBinary } from "../../../scripts/lib/hosts.js";
import { compilers } from "../support/compilers.js";
import { bundle, file, fixture, installed, run } from "../support/consumer.js";
import { blocks, recipe } from "../support/docs.js";
import { node } from "../support/engines.js";
import { all, expectSuite } from "../support/expectations.js";

const program = compilers.TypeScript(readFileSync(fixture("using.ts"), "utf8"), "esnext");
const outcome = (isOurError) => ({
  log: ["second", "first", "async", "third"],
  errors: [
    [isOurError, "first", "second"],
    [isOurError, "third", "body"],
  ],
});

describe.each(Object.keys(compilers))("%s", (name) => {
  const compile = compilers[name];

  test.each([14, 20])("lowers `using` onto /auto on Node %i", (version) => {
    const app = file(compile(program, "es2020"));
    expect(node(version)(file(`import "erm-polyfill/auto"; import "${app}";`))).toEqual(
      outcome(true),
    );
  });

  // Node 16 has none of the feature.
  const printedBy = (...args) => run(nodeBinary(16), args);
  const inApp = blocks.find(({ language }) => language === "ts").code;
  // Most of these compilers are set up for JavaScript.
  const inLibrary = recipe("library/src/index.ts").replace(/: (\(\) => )?void/g, "");
  const addCleanup = 'session.onClose(() => console.log("closed"));';

  test.each([
    ["an app", inApp],
    ["a library", `${inLibrary} const session = new Session(); ${addCleanup} session[dispose]();`],
  ])("runs the README's example for %s on a host that has nothing", (_, code) => {
    expect(printedBy(file(compile(code, "es2020")))).toBe("closed\n");
  });

  test("runs the README's page on a host that has nothing", () => {
    const [, path] = /src=".*?\/(dist\/.*?)"/.exec(recipe("index.html"));
    const inline =
      'const stack = new DisposableStack(); stack.defer(() => console.log("closed")); stack.dispose();';
    const scripts = [readFileSync(join(installed, path), "utf8"), inline];
    const [first, second] = scripts.map((code) => file(compile(code, "es2020"), "cjs"));
    expect(printedBy("-r", first, second)).toBe("closed\n");
  });

  test("runs a library that has `using` and imports the symbols", () => {
    const code = `${inLibrary} { using session = new Session(); ${addCleanup} }`;
    expect(printedBy(file(compile(`import "erm-polyfill/auto/symbols"; ${code}`, "es2020")))).toBe(
      "closed\n",
    );
  });

  test.each(["es2015", "es2017"])("lowers our own code to %s", (target) => {
    const ours = bundle(file('export * from "erm-polyfill";'), { format: "esm", banner: {} });
    const { report, strays, suite } = node(16)(
      file(`import { install } from "${file(compile(ours, target))}";
        import { inspectInstall } from "${fixture("inspect-install.js")}";
        inspectInstall(install);`),
    );
    expect(report).toEqual({ ...all("installed"), asyncIteratorDispose: "failed" });
    expect(strays).toEqual([]);
    expectSuite(suite);
  });
});

test.each(["esbuild", "Babel"])("with %s, the ponyfill alone is enough on Node 16", (name) => {
  // With no global SuppressedError, the compiler's helper makes one of its own.
  expect(node(16)(file(compilers[name](program, "es2020")))).toEqual(outcome(false));
});

test("/auto/symbols is enough for TypeScript's `using` on Node 16", () => {
  const app = file(compilers.TypeScript(program, "es2020"));
  expect(node(16)(file(`import "erm-polyfill/auto/symbols"; import "${app}";`))).toEqual(
    outcome(false),
  );
});

test("disposiq and @hazae41/box work on top of us on Node 20", () => {
  const app = file(compilers.TypeScript(readFileSync(fixture("libraries.js"), "utf8"), "es2022"));
  expect(node(20)(app)).toEqual([
    "our stack in a box",
    "box async",
    "disposiq async",
    "disposiq store",
  ]);
});

test.each(Object.keys(compilers))(
  "a function that %s has compiled cannot be sent as text",
  (name) => {
    const code = compilers[name]("export function run() { using _ = null; }", "es2020");
    const program = `import { run } from "${file(code)}"; import { runInNewContext } from "node:vm";
    try { runInNewContext("(" + run + ")()"); } catch (error) { console.log(JSON.stringify(error.name)); }`;
    expect(node(20)(file(program))).toMatch(/^(Reference|Type)Error$/);
  },
);
