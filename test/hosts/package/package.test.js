import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readJson, toolPath } from "../../../scripts/lib/files.js";
import { hostModules, nodeBinary } from "../../../scripts/lib/hosts.js";
import { installed, run, tarball } from "../support/consumer.js";

const tool = (name, command, args) =>
  run(nodeBinary(20), [toolPath(name, command, hostModules), ...args]);

test("publint has nothing to say", () => {
  expect(tool("publint", "publint", [tarball, "--strict", "--level=warning"])).toContain(
    "All good",
  );
});

test("the types are right for every resolution", () => {
  expect(tool("@arethetypeswrong/cli", "attw", [tarball])).toContain("No problems found");
});

test("the CDN fields name the script, which has a source map", () => {
  const { unpkg, jsdelivr, dependencies } = readJson(join(installed, "package.json"));
  expect([unpkg, jsdelivr]).toEqual(Array(2).fill("./dist/erm-polyfill.min.js"));
  expect(readJson(join(installed, `${unpkg}.map`)).sources).toContain("../src/auto.ts");
  expect(dependencies).toBeUndefined();
});

test.each(["esm", "cjs"])("dist/%s declares the plugins, and none of their internals", (build) => {
  const files = readdirSync(join(installed, "dist", build, "plugin"), { recursive: true });
  expect(files.filter((name) => name.endsWith(".d.ts")).sort()).toEqual(
    ["babel", "esbuild", "eslint", "vite", "webpack"].map((name) => `${name}.d.ts`),
  );
});
