// npm run bench [-- section ...]: runs the named sections, or all of them.
import { cpus } from "node:os";
import { join } from "node:path";
import { root, write } from "../lib/files.js";
import { installSource, polyfills } from "../lib/peers.js";
import { formatNumber, printTable } from "../lib/table.js";
import { drawChart } from "./chart.js";
import { compare, median, runOn } from "./processes.js";
import { printRatios } from "./ratios.js";

const targeted = [
  "use + adopt + defer",
  "1,000 use",
  "two and move",
  "async, three",
  "async, 1,000",
];

// Each of these sources defines `stacks`.
const ours = 'import * as stacks from "erm-polyfill/implementation";';
const native = "const stacks = globalThis;";
const onBareHost = {
  "erm-polyfill": installSource("erm-polyfill") + native,
  "whatwg-node": installSource("whatwg-node") + native,
  "core-js": installSource("core-js") + native,
  "es-shims": installSource("es-shims") + native,
  "unchecked array":
    'import "erm-polyfill/auto/symbols"; import * as stacks from "./unchecked.js";',
};

/** @type {(engine: string, sources: Record<string, string>) => import("./processes.js").Medians} */
const compareStacks = (engine, sources) => {
  const main = `import { measure } from "./measure.js";
    import { stackWorkloads } from "./stack-workloads.js";
    measure(stackWorkloads(stacks));`;
  const programs = Object.entries(sources).map(([name, source]) => [name, source + main]);
  const medians = compare(engine, Object.fromEntries(programs));
  printRatios(engine, medians, targeted);
  return medians;
};

/** @type {Record<string, () => void>} */
const sections = {
  node() {
    const title = "Speed on Node 20: a longer bar is more operations per second";
    write(
      join(root, "docs/benchmark.svg"),
      drawChart(title, compareStacks("Node 20", onBareHost), targeted),
    );
  },

  v8() {
    for (const engine of ["Node 24", "Node 26"])
      compareStacks(engine, { "erm-polyfill": ours, "V8's own": native });
  },

  jsc: () => compareStacks("jsc", onBareHost),

  load() {
    const rows = Object.entries(polyfills).map(([name, entries]) => {
      const source = `const start = performance.now();
        for (const entry of ${JSON.stringify(entries)}) require(entry);
        console.log(performance.now() - start);`;
      return [
        name,
        `${formatNumber(median(Array.from({ length: 15 }, () => runOn("Node 20", source))), 1)} ms`,
      ];
    });
    printTable("Load time on Node 20", ["Polyfill", "require"], rows);
  },

  scale() {
    /** @type {(name: string, engine: string, source: string, size: number) => string[]} */
    const row = (name, engine, source, size) => {
      const main = `import { measureScale } from "./scale.js"; measureScale(stacks, ${size});`;
      const { times, held, after } = runOn(engine, source + main);
      return [
        `${name}, ${engine}`,
        formatNumber(size),
        `${formatNumber(median(times))} ns`,
        `${formatNumber(held)} B`,
        `${formatNumber(Math.max(0, after))} B`,
      ];
    };
    printTable(
      "Per resource, on one stack",
      ["Stack", "Resources", "Time", "Held", "After disposal"],
      [
        ...[1e5, 3e5, 1e6].map((size) => row("erm-polyfill", "Node 20", ours, size)),
        row("core-js", "Node 20", onBareHost["core-js"], 1e5),
        row("V8's own", "Node 26", native, 1e6),
      ],
    );
  },
};

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(sections);
const unknown = chosen.find((name) => !Object.hasOwn(sections, name));
if (unknown)
  throw new Error(`bench: no section "${unknown}"; there are ${Object.keys(sections).join(", ")}`);
console.log(`${cpus().length} cores of ${cpus()[0].model}. A ratio is the peer's time over ours.`);
for (const name of chosen) sections[name]();
