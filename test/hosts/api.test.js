import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readJson } from "../../scripts/lib/files.js";
import { requireHostTool } from "../../scripts/lib/hosts.js";
import { file, installed } from "./support/consumer.js";
import { node } from "./support/engines.js";

const ts = requireHostTool("typescript-5.9");
const entries = Object.entries(readJson(join(installed, "package.json")).exports)
  .filter(([, target]) => target.types)
  .map(([subpath, { types }]) => ({
    name: `erm-polyfill${subpath.slice(1)}`,
    types: join(installed, types.import),
  }));

/** Each entry's exports, then every declaration of ours that those lead to. */
function describeTypes() {
  const program = ts.createProgram(
    entries.map(({ types }) => types),
    { module: ts.ModuleKind.NodeNext, types: [] },
  );
  const checker = program.getTypeChecker();
  const resolve = (symbol) =>
    symbol?.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const isOurs = (node) =>
    node.getSourceFile().fileName.startsWith(installed) &&
    (ts.isVariableDeclaration(node) || ts.isSourceFile(node.parent ?? node));

  const declarations = new Set();
  function reach(symbol) {
    for (const declaration of resolve(symbol)?.declarations?.filter(isOurs) ?? []) {
      if (declarations.has(declaration)) continue;
      declarations.add(declaration);
      const visit = (node) =>
        ts.isIdentifier(node)
          ? reach(checker.getSymbolAtLocation(node))
          : ts.forEachChild(node, visit);
      visit(declaration);
    }
  }

  const exports = entries.map(({ name, types }) => {
    const symbols = checker.getExportsOfModule(
      checker.getSymbolAtLocation(program.getSourceFile(types)),
    );
    symbols.forEach(reach);
    const kindOf = (symbol) => (resolve(symbol).flags & ts.SymbolFlags.Value ? "value" : "type");
    return [name, ...symbols.map((symbol) => `  ${kindOf(symbol)} ${symbol.name}`).sort()].join(
      "\n",
    );
  });
  const printer = ts.createPrinter({ removeComments: true });
  const texts = [...declarations].map((node) =>
    printer
      .printNode(ts.EmitHint.Unspecified, node, node.getSourceFile())
      .replace(/^(export )?(declare )?/, ""),
  );
  return `${[...exports, ...texts.sort()].join("\n\n")}\n`;
}

test("the public API is as in its snapshot", () =>
  expect(describeTypes()).toMatchFileSnapshot("api.snapshot.txt"));

test.each(entries)("$name has the snapshot's values, through import and require", ({ name }) => {
  const sections = readFileSync(join(import.meta.dirname, "api.snapshot.txt"), "utf8").split(
    "\n\n",
  );
  const section = sections.find((text) => text.split("\n")[0] === name);
  const values = [...section.matchAll(/value (\w+)/g)].map(([, value]) => value);
  const program = `import * as imported from "${name}"; import { createRequire } from "node:module";
    const required = createRequire(import.meta.url)("${name}");
    console.log(JSON.stringify([imported, required].map((entry) => Object.keys(entry).sort())));`;
  expect(node(20)(file(program))).toEqual([values, values]);
});
