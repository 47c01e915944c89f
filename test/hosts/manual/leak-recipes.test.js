// The recipes of docs/leaks.md, each in its own test runner.
import { join } from "node:path";
import { expect, test } from "vitest";
import { toolPath, write } from "../../../scripts/lib/files.js";
import { hostModules, nodeBinary } from "../../../scripts/lib/hosts.js";
import { folder, run } from "../support/consumer.js";
import { blocks, recipe } from "../support/docs.js";

/** Runs Node in a new project, and returns all that it prints, whether or not it fails. */
function outputOf(name, files, args, version = 20) {
  const cwd = join(folder, `leaks-${name}`);
  for (const [path, code] of Object.entries(files)) write(join(cwd, path), code);
  try {
    return run(nodeBinary(version), args, { cwd });
  } catch (error) {
    return error.message;
  }
}

const cleanedByHook = `let late; afterEach(() => late?.dispose());
  test("cleaned by a hook", () => { late = disposable(() => {}); });`;

test("Vitest: the check waits for fixtures and hooks, and names the line with `const`", () => {
  const { code } = blocks.find(({ tags }) => tags.includes("vitest"));
  const line = code.split("\n").findIndex((text) => text.includes("using polling")) + 1;
  const spec = `${code.replace("using polling", "const polling")}
    import { afterEach } from "vitest"; import { disposable } from "erm-polyfill/toolkit";
    ${cleanedByHook}
    test.extend({ fixture: async ({}, use) => { const it = disposable(() => {}); await use(it); it.dispose(); } })(
      "cleaned by a fixture", ({ fixture }) => expect(fixture.disposed).toBe(false));`;
  const output = outputOf("vitest", { "a.test.ts": spec }, [toolPath("vitest"), "run"]);
  expect(output).toMatch(/Tests +1 failed \| 2 passed/);
  expect(output).toMatch(new RegExp(`1 × interval from \\S*a\\.test\\.ts:${line}:`));
});

test.each([
  ["a describe", ["./check-leaks.js"], `describe("inner", () => { ${cleanedByHook} });`],
  ["the top level", [], `${cleanedByHook} require("./check-leaks.js");`],
])(
  "Jest: the check waits for the hooks of %s, and sees the toolkit after resetModules",
  (_, setupFilesAfterEnv, rest) => {
    const files = {
      "package.json": JSON.stringify({ jest: { setupFilesAfterEnv } }),
      "check-leaks.js": recipe("check-leaks.js"),
      "a.test.js": `test("leaks", () => { jest.resetModules(); new (require("erm-polyfill/toolkit").DisposableSet)(); });
      const { disposable } = require("erm-polyfill/toolkit"); ${rest}`,
    };
    const args = [join(hostModules, "jest/bin/jest.js"), "--no-watchman", "--no-cache"];
    const output = outputOf(`jest-${setupFilesAfterEnv.length}`, files, args);
    expect(output).toMatch(/Tests: +1 failed, 1 passed/);
    expect(output).toMatch(/1 × DisposableSet from \S*a\.test\.js:1:/);
  },
);

test.each([20, 22, 24])("node:test on Node %i: the check waits for hooks", (version) => {
  const files = {
    "check-leaks.mjs": recipe("check-leaks.mjs"),
    "a.test.mjs": `import "./check-leaks.mjs"; import { afterEach, test } from "node:test";
      import { disposable } from "erm-polyfill/toolkit"; test("leaks", () => { disposable(() => {}); });
      ${cleanedByHook}
      test("cleaned by its own hook", (t) => { const it = disposable(() => {}); t.after(() => it.dispose()); });`,
  };
  const output = outputOf(
    `node-${version}`,
    files,
    ["--test", "--test-reporter=tap", "a.test.mjs"],
    version,
  );
  expect(output).toMatch(/# pass 2\n# fail 1\n/);
  expect(output).toMatch(/1 × disposable from \S*a\.test\.mjs:2:/);
});
