// What a polyfill passes, and what it costs to load and to hold.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { write } from "../lib/files.js";
import { installSource, polyfills } from "../lib/peers.js";
import { formatNumber, formatTable, print, publish } from "../lib/table.js";
import { syncCases } from "../test262/cases.js";
import { runSuite } from "../test262/harness.js";
import { pin } from "../test262/pin.js";
import { judge } from "../test262/verdict.js";
import { bundleScript, compare, folder, prepare } from "./processes.js";
import { installed, native, ours } from "./stacks.js";
import { formatRatios, median } from "./statistics.js";

export const test262 = () => {
  syncCases({ offline: false });
  const suite = pin.suites["built-ins"];
  const rows = Object.keys(polyfills).map((name) => {
    const script = bundleScript(installSource(/** @type {keyof typeof polyfills} */ (name)));
    const { passed, total } = judge(runSuite(suite, script), suite.cases, {});
    return [name, `${passed} of ${total}`];
  });
  publish("peers", formatTable(["Polyfill", "Built-ins that pass"], rows));
};

export const load = () => {
  const asOneFile = join(folder, "node_modules/one-file");
  write(join(asOneFile, "package.json"), '{ "exports": { "./auto": "./auto.js" } }');
  cpSync(
    join(folder, "node_modules/erm-polyfill/dist/erm-polyfill.min.js"),
    join(asOneFile, "auto.js"),
  );
  const sources = Object.entries({
    "our script, as one file": ["one-file/auto"],
    ...polyfills,
  }).map(([name, entries]) => [
    name,
    `const start = performance.now();
      for (const entry of ${JSON.stringify(entries)}) require(entry);
      console.log(JSON.stringify({ load: [performance.now() - start] }));`,
  ]);
  const runs = compare("Node 20", Object.fromEntries(sources), 12);
  const [[baseline]] = sources;
  const rows = sources.map(([name]) => [
    name,
    `${formatNumber(median(runs.map((run) => run[name].load)), 1)} ms`,
    name === baseline ? "" : formatRatios(runs.map((run) => run[name].load / run[baseline].load)),
  ]);
  print("load", formatTable(["Polyfill", "require", "Over the one file"], rows));
};

export const scale = () => {
  /**
   * @type {(name: string, engine: string, source: string, measurer: string, subject: string) =>
   *   (size: number) => string[]}
   */
  const rowOf = (name, engine, source, measurer, subject) => (size) => {
    const main = `import * as scale from "./scale.js"; scale.${measurer}(${subject}, ${size});`;
    const { times, held, after } = prepare(engine, source + main)();
    const bytes = [held, Math.max(0, after)].map((value) => `${formatNumber(value)} B`);
    return [
      `${name}, ${engine}`,
      formatNumber(size),
      `${formatNumber(median(times))} ns`,
      ...bytes,
    ];
  };
  const sizes = [1e5, 3e5, 1e6];
  const toolkit = 'import { DisposableSet } from "erm-polyfill/toolkit";';
  print(
    "scale",
    formatTable(
      ["Owner", "Resources", "Time", "Held", "Afterwards"],
      [
        ...sizes.map(rowOf("our stack", "Node 20", ours, "measureStack", "stacks")),
        rowOf("core-js's stack", "Node 20", installed("core-js"), "measureStack", "stacks")(1e5),
        rowOf("V8's stack", "Node 26", native, "measureStack", "stacks")(1e6),
        ...sizes.map(rowOf("`DisposableSet`", "Node 20", toolkit, "measureSet", "DisposableSet")),
      ],
    ),
  );
};
