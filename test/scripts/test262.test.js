import { expect, test } from "vitest";
import { pathsToRead, readManifest } from "../../scripts/test262/pin.js";
import { judge } from "../../scripts/test262/verdict.js";

const run = (file, pass, scenario = "default") => ({
  file,
  scenario,
  result: { pass, message: "why" },
});

test("the verdict accepts the expected results", () => {
  const verdict = judge([run("a", true), run("b", false)], 2, { b: "reason" });
  expect(verdict).toEqual({ passed: 1, total: 2, problems: [] });
});

test.each([
  [
    [run("a", true), run("a", false, "strict mode")],
    {},
    "unexpected failure: a (strict mode): why",
  ],
  [[run("a", true)], { a: "reason" }, "unexpected pass: a (default)"],
  [[run("a", true)], { b: "reason" }, "expected to fail, but did not run: b"],
  [[], {}, "0 cases ran, not 1"],
])("the verdict objects: %#", (runs, expectedFailures, problem) => {
  expect(judge(runs, 1, expectedFailures).problems).toEqual([problem]);
});

test("the sync asks git for every file of the manifest, in a command that Windows accepts", () => {
  const paths = pathsToRead();
  const isAskedFor = (file) => paths.some((path) => file === path || file.startsWith(`${path}/`));
  expect([...readManifest().keys()].filter((file) => !isAskedFor(file))).toEqual([]);
  expect(paths.join(" ").length).toBeLessThan(2000);
});
