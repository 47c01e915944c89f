import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { compilers } from "./support/compilers.js";
import { bundle, file, fixture } from "./support/consumer.js";
import { node } from "./support/engines.js";
import { all, expectSuite } from "./support/expectations.js";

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
