import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { expect, test } from "vitest";
import { root } from "../scripts/lib/files.js";

// "." holds the entry points. They stand beside the toolkit: neither imports the other.
// The plugins are in no layer, so nothing may pass between them and the rest.
const layers = [
  [".", "toolkit"],
  ["install"],
  ["builtins"],
  ["operations"],
  ["suppressed-error"],
  ["realm"],
];
const folderOf = (path) => dirname(path).split(sep)[0];
const depthOf = (folder) => layers.findIndex((layer) => layer.includes(folder));

// `export type {}` is left out, because it takes neither code nor a name from its file.
const imports = readdirSync(join(root, "src"), { recursive: true })
  .filter((path) => path.endsWith(".ts"))
  .flatMap((path) =>
    [
      ...readFileSync(join(root, "src", path), "utf8").matchAll(
        /^(?:import|export) (?!type \{\})(type )?(?:[^;"]*? from )?"([^"]+)"/gm,
      ),
    ].map(([, isType, target]) => ({ path, target, isType })),
  );

test("imports point down the layers", () => {
  const relative = imports.filter(({ target }) => target.startsWith("."));
  const upward = relative.filter(({ path, target }) => {
    const [from, to] = [folderOf(path), folderOf(join(dirname(path), target))];
    return from !== to && !(depthOf(from) >= 0 && depthOf(from) < depthOf(to));
  });
  expect(relative.length).toBeGreaterThan(100);
  expect(upward).toEqual([]);
});

test("only the plugins, which bundle them, import libraries, and only toolkit/node Node's modules", () => {
  const outside = imports.filter(
    ({ path, target, isType }) => !target.startsWith(".") && !isType && folderOf(path) !== "plugin",
  );
  const kinds = outside.map(({ path, target }) => `${dirname(path)} ${target.split(":")[0]}`);
  expect([...new Set(kinds)]).toEqual([`toolkit${sep}node node`]);
});
