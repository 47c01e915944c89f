// Bundles each entry from the packed package, and fails if one is over its budget.
// With --write, it puts the figures into the manual.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createConsumer } from "./lib/consumer.js";
import { requireHostTool } from "./lib/hosts.js";
import { installSource, peerPackages } from "./lib/peers.js";
import { formatNumber, formatTable, publish } from "./lib/table.js";

const { folder, remove } = createConsumer(peerPackages);
process.on("exit", remove);

/** @type {(input: Uint8Array) => number} */
const gzipped = (input) => execFileSync("gzip", ["-9"], { input }).length;

/** @type {(contents: string) => number} */
const bundled = (contents) => {
  const options = { bundle: true, minify: true, format: "esm", write: false, external: ["node:*"] };
  const { outputFiles } = requireHostTool("esbuild").buildSync({
    ...options,
    stdin: { contents, resolveDir: folder },
  });
  return gzipped(outputFiles[0].contents);
};

/** @type {(name: string) => number} */
const shipped = (name) =>
  gzipped(readFileSync(join(folder, "node_modules/erm-polyfill/dist", name)));

const ponyfill = 'export * from "erm-polyfill";';
const ponyfillSize = bundled(ponyfill);

/** @type {(entry: string) => number} */
const beyondPonyfill = (entry) =>
  bundled(`${ponyfill} export * from "erm-polyfill/${entry}";`) - ponyfillSize;

/** @type {[name: string, bytes: number, budget?: number][]} */
const sizes = [
  ["`/auto`", bundled('import "erm-polyfill/auto";'), 2500],
  ["the script", shipped("erm-polyfill.min.js"), 2540],
  [
    "`import { DisposableStack }`",
    bundled('export { DisposableStack } from "erm-polyfill";'),
    2010,
  ],
  ["`/auto/symbols`", bundled('import "erm-polyfill/auto/symbols";'), 400],
  ["`/toolkit`, added", beyondPonyfill("toolkit"), 5100],
  ["`/toolkit/web`, added", beyondPonyfill("toolkit/web")],
  ["`/toolkit/node`, added", beyondPonyfill("toolkit/node")],
  ["`/toolkit/leaks`, added", beyondPonyfill("toolkit/leaks")],
  ["the module for a CDN", shipped("erm-polyfill.module.min.js")],
  ["whatwg-node", bundled(installSource("whatwg-node"))],
  ["core-js", bundled(installSource("core-js"))],
  ["es-shims", bundled(installSource("es-shims"))],
];

const table = formatTable(
  ["What", "Size", "Budget"],
  sizes.map(([name, bytes, budget]) => [
    name,
    `${formatNumber(bytes)} B`,
    budget ? `${formatNumber(budget)} B` : "",
  ]),
);
if (process.argv.includes("--write")) publish("size", table);
else console.log(table);
for (const [name, bytes, budget = bytes] of sizes) {
  if (bytes <= budget) continue;
  console.error(`${name} is ${bytes - budget} B over its budget.`);
  process.exitCode = 1;
}
