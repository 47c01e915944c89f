import { execFileSync } from "node:child_process";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { createConsumer } from "../lib/consumer.js";
import { root, write } from "../lib/files.js";
import { nodeBinary, requireHostTool } from "../lib/hosts.js";
import { peerPackages } from "../lib/peers.js";

const ROUNDS = 3;

const { folder, remove } = createConsumer(peerPackages);
process.on("exit", remove);
cpSync(join(root, "scripts/bench/in-process"), folder, { recursive: true });

/** @type {(values: number[]) => number} */
export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/**
 * Runs a module in a new process of "jsc" or "Node <major>", and returns the JSON that it prints.
 * On Node, it loads packages as installed; for jsc it is bundled.
 * @type {(engine: string, source: string) => any}
 */
export const runOn = (engine, source) => {
  const path = join(folder, "main.js");
  if (engine === "jsc") {
    const stdin = { contents: source, resolveDir: folder };
    requireHostTool("esbuild").buildSync({
      stdin,
      bundle: true,
      outfile: path,
      banner: { js: '"use strict";' },
    });
    return JSON.parse(`${execFileSync("jsc", [path])}`);
  }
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
