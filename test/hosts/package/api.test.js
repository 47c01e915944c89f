import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readJson } from "../../../scripts/lib/files.js";
import { file, installed } from "../support/consumer.js";
import { describeApi } from "../support/describe-api.js";
import { node } from "../support/engines.js";

const entries = Object.entries(readJson(join(installed, "package.json")).exports)
  .filter(([, target]) => target.types)
  .map(([subpath, { types }]) => ({
    name: `erm-polyfill${subpath.slice(1)}`,
    types: join(installed, types.import),
  }));

test("the public API is as in its snapshot", () =>
  expect(describeApi(entries, installed)).toMatchFileSnapshot("api.snapshot.txt"));

test.each(entries)("$name has the snapshot's values, through import and require", ({ name }) => {
  const sections = readFileSync(join(import.meta.dirname, "api.snapshot.txt"), "utf8").split(
    "\n\n",
  );
  const section = sections.find((text) => text.split("\n")[0] === name);
  const values = [...section.matchAll(/value (\w+)/g)].map(([, value]) => value);
  const program = `import * as imported from "${name}"; import { createRequire } from "node:module";
    const loaded = createRequire(import.meta.url)("${name}");
    // A plugin is its module's whole export.
    const required = loaded === imported.default ? { default: loaded } : loaded;
    console.log(JSON.stringify([imported, required].map((entry) => Object.keys(entry).sort())));`;
  expect(node(20)(file(program))).toEqual([values, values]);
});
