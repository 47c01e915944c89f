// The stacks beside other polyfills, and beside V8's own.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { root, write } from "../lib/files.js";
import { hermesV1 } from "../lib/hermes.js";
import { installSource } from "../lib/peers.js";
import { publish } from "../lib/table.js";
import { drawChart } from "./chart.js";
import { compare } from "./processes.js";
import { ratioTable } from "./ratios.js";

const inMean = ["use + adopt + defer", "1,000 use", "two and move", "async, three", "async, 1,000"];
const peers = /** @type {const} */ (["whatwg-node", "core-js", "es-shims"]);

// Each of these sources defines `stacks`.
export const ours = 'import * as stacks from "erm-polyfill/implementation";';
export const native = "const stacks = globalThis;";
/** @type {(name: Parameters<typeof installSource>[0]) => string} */
export const installed = (name) => installSource(name) + native;

/** @type {(engine: string, sources: Record<string, string>) => import("./processes.js").Run[]} */
const compareStacks = (engine, sources) => {
  const main = `import { measure } from "./measure.js";
    import { stackWorkloads } from "./stack-workloads.js";
    measure(stackWorkloads(stacks));`;
  const programs = Object.entries(sources).map(([name, source]) => [name, source + main]);
  const runs = compare(engine, Object.fromEntries(programs));
  publish(engine, ratioTable(runs, inMean));
  return runs;
};

/** Each engine that needs a polyfill. `missing` says how to get one that this machine lacks. */
const engines = [
  { title: "Node 20", name: "Node 20" },
  {
    title: "JavaScriptCore",
    name: "jsc",
    missing: spawnSync("jsc", ["-e", ""]).error && "put `jsc` on the PATH",
  },
  {
    title: "Hermes",
    name: "Hermes",
    missing: !hermesV1 && "set HERMES_V1, as CONTRIBUTING.md describes",
  },
];

/** The table of each engine that is at hand. The chart shows all three, so it needs them all. */
export const polyfills = () => {
  const sources = {
    "erm-polyfill": installed("erm-polyfill"),
    ...Object.fromEntries(peers.map((name) => [name, installed(name)])),
    "unchecked array":
      'import "erm-polyfill/auto/symbols"; import * as stacks from "./unchecked.js";',
  };
  const results = engines
    .filter(({ missing }) => !missing)
    .map(({ title, name }) => [title, compareStacks(name, sources)]);
  for (const { title, missing } of engines.filter((each) => each.missing)) {
    console.warn(
      `\n*** ${title} WAS NOT MEASURED, so its table and the chart are old: ${missing} ***`,
    );
  }
  if (results.length < engines.length) return;
  const chart = drawChart(Object.fromEntries(results), ["erm-polyfill", ...peers], inMean);
  write(join(root, "docs/benchmark.svg"), chart);
};

export const lowered = () => {
  compareStacks("ES2020", {
    "erm-polyfill": installed("erm-polyfill"),
    "whatwg-node": installed("whatwg-node"),
  });
};

export const v8 = () => {
  compareStacks("Node 26", { "erm-polyfill": ours, "V8's own": native });
};
