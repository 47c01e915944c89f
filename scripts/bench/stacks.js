// The stacks beside other polyfills, and beside V8's own.
import { join } from "node:path";
import { root, write } from "../lib/files.js";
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

/** The engines that need a polyfill: their tables, and the chart. */
export const polyfills = () => {
  const sources = {
    "erm-polyfill": installed("erm-polyfill"),
    ...Object.fromEntries(peers.map((name) => [name, installed(name)])),
    "unchecked array":
      'import "erm-polyfill/auto/symbols"; import * as stacks from "./unchecked.js";',
  };
  const engines = {
    "Node 20": compareStacks("Node 20", sources),
    JavaScriptCore: compareStacks("jsc", sources),
    Hermes: compareStacks("Hermes", sources),
  };
  write(join(root, "docs/benchmark.svg"), drawChart(engines, ["erm-polyfill", ...peers], inMean));
};

export const lowered = () => {
  compareStacks("ES2020", {
    "erm-polyfill": installed("erm-polyfill"),
    "whatwg-node": installed("whatwg-node"),
  });
};

export const v8 = () => {
  for (const engine of ["Node 24", "Node 26"])
    compareStacks(engine, { "erm-polyfill": ours, "V8's own": native });
};
