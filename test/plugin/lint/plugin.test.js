import plugin from "erm-polyfill/plugin/eslint";
import { expect, test } from "vitest";
import { readJson, root } from "../../../scripts/lib/files.js";

test("the plugin has its package's version, and the rule describes its options", () => {
  expect(plugin.meta.version).toBe(readJson(`${root}/package.json`).version);
  const { schema, defaultOptions } = plugin.rules["require-using"].meta;
  const described = Object.entries(schema[0].properties).filter(
    ([, { description }]) => description,
  );
  expect(described.map(([name]) => name)).toEqual([
    ...Object.keys(defaultOptions[0]),
    "checkPaths",
  ]);
});
