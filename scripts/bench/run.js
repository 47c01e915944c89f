// npm run bench [-- section ...]: runs the named sections, or all of them.
import { cpus } from "node:os";
import { join } from "node:path";
import { root, write } from "../lib/files.js";
import { installSource, polyfills } from "../lib/peers.js";
import { formatNumber, printTable } from "../lib/table.js";
import { syncCases } from "../test262/cases.js";
import { runSuite } from "../test262/harness.js";
import { pin } from "../test262/pin.js";
import { judge } from "../test262/verdict.js";
import { drawChart } from "./chart.js";
import { bundleScript, compare, median, runOn } from "./processes.js";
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

  set() {
    const owners = {
      "erm-polyfill": `import { DisposableSet } from "erm-polyfill/toolkit";
        const owner = { create: () => new DisposableSet(), add: (set, cleanup) => set.add(new Member(cleanup)), remove: (set, member) => set.delete(member) };`,
      disposiq: `import { DisposableStore } from "@tioniq/disposiq";
        const owner = {
          create: () => new DisposableStore(),
          add(store, cleanup) { const member = new Member(cleanup); store.addOne(member); return member; },
          remove(store, member) { store.remove(member); member.dispose(); },
        };`,
      RxJS: `import { Subscription } from "rxjs";
        const owner = {
          create: () => new Subscription(),
          add(parent, cleanup) { const child = new Subscription(cleanup); parent.add(child); return child; },
          remove: (_, child) => child.unsubscribe(),
        };`,
    };
    const head = `import "erm-polyfill/auto"; import { measure } from "./measure.js";
      import { Member, setWorkloads } from "./set-workloads.js";`;
    const programs = Object.entries(owners).map(([name, source]) => [
      name,
      `${head} ${source} measure(setWorkloads(owner));`,
    ]);
    printRatios(
      "One member leaves a set and another joins, on Node 20",
      compare("Node 20", Object.fromEntries(programs)),
    );
  },

  test262() {
    syncCases({ offline: false });
    const suite = pin.suites["built-ins"];
    const rows = Object.keys(polyfills).map((name) => {
      const script = bundleScript(installSource(/** @type {keyof typeof polyfills} */ (name)));
      const { passed, total } = judge(runSuite(suite, script), suite.cases, {});
      return [name, `${passed} of ${total}`];
    });
    printTable("test262's built-ins on this Node", ["Polyfill", "Files that pass"], rows);
  },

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
    /** @type {(name: string, engine: string, source: string, measurer: string, subject: string) => (size: number) => string[]} */
    const rowOf = (name, engine, source, measurer, subject) => (size) => {
      const main = `import * as scale from "./scale.js"; scale.${measurer}(${subject}, ${size});`;
      const { times, held, after } = runOn(engine, source + main);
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
    printTable(
      "Per resource, in one owner",
      ["Owner", "Resources", "Time", "Held", "Afterwards"],
      [
        ...sizes.map(rowOf("our stack", "Node 20", ours, "measureStack", "stacks")),
        rowOf("core-js's stack", "Node 20", onBareHost["core-js"], "measureStack", "stacks")(1e5),
        rowOf("V8's stack", "Node 26", native, "measureStack", "stacks")(1e6),
        ...sizes.map(rowOf("`DisposableSet`", "Node 20", toolkit, "measureSet", "DisposableSet")),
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
