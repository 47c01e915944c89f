import { execFileSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { createConsumer } from "../lib/consumer.js";
import { root, write } from "../lib/files.js";
import { compileForV1, hermesV1 } from "../lib/hermes.js";
import { nodeBinary, requireHostTool } from "../lib/hosts.js";
import { metro } from "../lib/metro.js";
import { peerPackages } from "../lib/peers.js";
import { lowerQuartile, RUNS } from "./statistics.js";

const { folder, remove } = createConsumer(peerPackages);
process.on("exit", remove);
cpSync(join(root, "scripts/bench/in-process"), folder, { recursive: true });

export { folder };

/** @type {(source: string, extension?: string) => string} */
export const newFile = (source, extension = "js") => {
  const path = join(folder, `${randomUUID()}.${extension}`);
  write(path, source);
  return path;
};

/**
 * Bundles a module into a classic script, and returns its path.
 * @type {(source: string, target?: string) => string}
 */
export const bundleScript = (source, target) => {
  const { outputFiles } = requireHostTool("esbuild").buildSync({
    stdin: { contents: source, resolveDir: folder },
    bundle: true,
    write: false,
    target,
    // Strict, as the modules were, in a function so that this spreads no further.
    banner: { js: '(() => { "use strict";' },
    footer: { js: "})();" },
  });
  return newFile(outputFiles[0].text, "cjs");
};

/**
 * The command that runs a module on an engine. Node loads packages as they are installed.
 * @type {(engine: string, source: string) => string[]}
 */
const commandFor = (engine, source) => {
  // By default, jsc takes up to 500 MB of new memory before it collects, and a sample measures page
  // faults.
  if (engine === "jsc") return ["jsc", `--gcMaxHeapSize=${16 * 2 ** 20}`, bundleScript(source)];
  if (engine === "Hermes" && hermesV1) {
    const [bundle] = metro(folder, [newFile(source)], { release: "0.89" });
    return [hermesV1, "-Xmicrotask-queue", compileForV1(bundle)];
  }
  if (engine === "ES2020") return [nodeBinary(20), bundleScript(source, "es2020")];
  const prelude =
    'import { createRequire } from "node:module"; const require = createRequire(import.meta.url);';
  return [nodeBinary(engine.slice("Node ".length)), "--expose-gc", newFile(prelude + source)];
};

/**
 * A function that runs a module in a new process, and returns the JSON that it prints. The engine
 * is "jsc", "Hermes", "Node <major>", or "ES2020" for a build of that edition on Node 20.
 * @type {(engine: string, source: string) => () => any}
 */
export const prepare = (engine, source) => {
  const [command, ...args] = commandFor(engine, source);
  return () => JSON.parse(execFileSync(command, args, { encoding: "utf8" }));
};

/**
 * Times by implementation, then by workload.
 * @typedef {Record<string, Record<string, number>>} Run
 */

/**
 * A shared machine has spells of a few seconds in which all code takes up to twice as long. So the
 * sources take turns, in several rounds of short processes. A spell only ever adds time, so a run's
 * time is the lower quartile of the samples from all its rounds.
 * @type {(engine: string, sources: Record<string, string>, roundsPerRun?: number) => Run[]}
 */
export const compare = (engine, sources, roundsPerRun = 3) => {
  const names = Object.keys(sources);
  const programs = names.map((name) => prepare(engine, sources[name]));
  /** @type {(rounds: Record<string, number[]>[]) => Record<string, number>} */
  const timesOf = (rounds) =>
    Object.fromEntries(
      Object.keys(rounds[0]).map((key) => [
        key,
        lowerQuartile(rounds.flatMap((round) => round[key])),
      ]),
    );
  return Array.from({ length: RUNS }, () => {
    const rounds = Array.from({ length: roundsPerRun }, () => programs.map((run) => run()));
    return Object.fromEntries(
      names.map((name, index) => [name, timesOf(rounds.map((round) => round[index]))]),
    );
  });
};
