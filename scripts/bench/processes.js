import { execFileSync } from "node:child_process";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { createConsumer } from "../lib/consumer.js";
import { root, write } from "../lib/files.js";
import { nodeBinary, requireHostTool } from "../lib/hosts.js";
import { peerPackages } from "../lib/peers.js";

const ROUNDS = 5;

const { folder, remove } = createConsumer(peerPackages);
process.on("exit", remove);
cpSync(join(root, "scripts/bench/in-process"), folder, { recursive: true });

/** @type {(values: number[]) => number} */
export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/**
 * Bundles a module into a classic script, and returns its path.
 * @type {(source: string) => string}
 */
export const bundleScript = (source) => {
  const outfile = join(folder, "bundle.js");
  requireHostTool("esbuild").buildSync({
    stdin: { contents: source, resolveDir: folder },
    bundle: true,
    outfile,
    // Strict, as the modules were, in a function so that this spreads no further.
    banner: { js: '(() => { "use strict";' },
    footer: { js: "})();" },
  });
  return outfile;
};

/**
 * Runs a module in a new process of "jsc" or "Node <major>", and returns the JSON that it prints.
 * On Node, it loads packages as installed; for jsc it is bundled.
 * @type {(engine: string, source: string) => any}
 */
export const runOn = (engine, source) => {
  if (engine === "jsc") return JSON.parse(`${execFileSync("jsc", [bundleScript(source)])}`);
  const path = join(folder, "main.js");
  write(
    path,
    `import { createRequire } from "node:module"; const require = createRequire(import.meta.url); ${source}`,
  );
  return JSON.parse(
    `${execFileSync(nodeBinary(engine.slice("Node ".length)), ["--expose-gc", path])}`,
  );
};

/** @typedef {Record<string, Record<string, number>>} Medians by implementation, then by workload */

/**
 * Runs each source in its own process, in turns, so that a slow spell of the machine hits them all.
 * @type {(engine: string, sources: Record<string, string>) => Medians}
 */
export const compare = (engine, sources) => {
  const entries = Object.entries(sources);
  const rounds = Array.from({ length: ROUNDS }, () =>
    entries.map(([, source]) => runOn(engine, source)),
  );
  return Object.fromEntries(
    entries.map(([name], index) => {
      const runs = rounds.map((round) => round[index]);
      const medians = Object.keys(runs[0]).map((key) => [
        key,
        median(runs.flatMap((run) => run[key])),
      ]);
      return [name, Object.fromEntries(medians)];
    }),
  );
};
