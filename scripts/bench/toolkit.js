// The toolkit beside other libraries, and beside code written by hand.
import { formatNumber, formatTable, print } from "../lib/table.js";
import { compare } from "./processes.js";
import { ratioTable } from "./ratios.js";
import { formatRatios, median } from "./statistics.js";

/** The peers search an array, which is quicker than our hash table while it is very short. */
export const set = () => {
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
  print("set", ratioTable(compare("Node 20", Object.fromEntries(programs))));
};

export const scopes = () => {
  const head = `import { DisposableStack } from "erm-polyfill"; import * as toolkit from "erm-polyfill/toolkit";
    import { measure } from "./measure.js"; import { byHand, withToolkit } from "./scope-workloads.js";`;
  const runs = compare("Node 20", {
    toolkit: `${head} measure(withToolkit(toolkit));`,
    hand: `${head} measure(byHand(DisposableStack));`,
  });
  const rows = Object.keys(runs[0].toolkit).map((key) => [
    key,
    `${formatNumber(median(runs.map(({ toolkit }) => toolkit[key])))} ns`,
    formatRatios(runs.map(({ toolkit, hand }) => toolkit[key] / hand[key])),
  ]);
  print("scopes", formatTable(["Workload", "Time", "Over the stack's"], rows));
};

export const bursts = () => {
  /** @type {(size: number) => string} */
  const source = (size) => `import * as toolkit from "erm-polyfill/toolkit";
    import { measure } from "./measure.js"; import { burstWorkloads } from "./burst-workloads.js";
    measure(burstWorkloads(toolkit, ${size}));`;
  const sources = { small: source(5000), half: source(25_000), large: source(50_000) };
  // One round is enough here, because each sample is long.
  const runs = compare("Node 20", sources, 1);
  const rows = Object.keys(runs[0].small).map((key) => [
    key,
    ...["small", "half", "large"].map(
      (size) => `${formatNumber(median(runs.map((run) => run[size][key])) / 1e6)} ms`,
    ),
    formatRatios(runs.map(({ half, large }) => large[key] / half[key])),
  ]);
  print("bursts", formatTable(["Burst", "5,000", "25,000", "50,000", "50,000 over 25,000"], rows));
};
