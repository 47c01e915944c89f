// The README's table: the manual's headline figures, and two facts that stand only there.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { readJson } from "../lib/files.js";
import { bunBinary, hostModules, nodeBinary } from "../lib/hosts.js";
import { installSource } from "../lib/peers.js";
import { formatTable, publish, readTable } from "../lib/table.js";
import { bundleScript, folder } from "./processes.js";

const OURS = "erm-polyfill";
const packages = {
  [OURS]: join(folder, "node_modules", OURS),
  "core-js": join(hostModules, "core-js"),
  "es-shims": join(hostModules, "disposablestack"),
  "whatwg-node": join(hostModules, "@whatwg-node/disposablestack"),
};
const names = /** @type {(keyof typeof packages)[]} */ (Object.keys(packages));

const bound = "new DisposableStack().use({ [Symbol.dispose]: (() => {}).bind(0) });";

/** Each host whose stacks lose cleanup: its command, and a program that throws there. */
const faults = [
  { command: [nodeBinary(24)], check: bound },
  {
    command: [join(hostModules, "deno-2.3/deno"), "run", "--allow-read", "--allow-env"],
    check: bound,
  },
  {
    command: [bunBinary("1.3")],
    check: "new AsyncDisposableStack().use({ [Symbol.dispose]() {} });",
  },
];

/** @type {(source: string) => number} */
const repairsOf = (source) =>
  faults.filter(({ command: [host, ...args], check }) => {
    const env = { ...process.env, DENO_NO_UPDATE_CHECK: "1" };
    return spawnSync(host, [...args, bundleScript(source + check)], { env }).status === 0;
  }).length;

/** @type {(from: string, name: string) => string} */
const locate = (from, name) =>
  existsSync(join(from, "node_modules", name))
    ? join(from, "node_modules", name)
    : locate(dirname(from), name);

/** @type {(path: string, found?: Set<string>) => Set<string>} */
const dependenciesOf = (path, found = new Set()) => {
  for (const name of Object.keys(readJson(join(path, "package.json")).dependencies ?? {})) {
    if (!found.has(name)) dependenciesOf(locate(path, name), found.add(name));
  }
  return found;
};

/** @type {(table: string[][], row: string, column?: string) => string} */
const cellOf = (table, row, column) => {
  const cell = table.find(([first]) => first === row)?.[column ? table[0].indexOf(column) : 1];
  if (!cell) throw new Error(`summary: the manual has no figure for ${row}`);
  return cell;
};

export const summary = () => {
  if (repairsOf("")) throw new Error("summary: a faulty host passes without a polyfill");
  const [passes, sizes] = [readTable("peers"), readTable("size")];
  /** @type {(engine: string) => (name: string) => string} */
  const timeOn = (engine) => (name) =>
    name === OURS ? "1×" : cellOf(readTable(engine), "**geometric mean**", name);
  const rows = [
    ["test262 cases passed", ...names.map((name) => cellOf(passes, name))],
    ["Size, gzipped", ...names.map((name) => cellOf(sizes, name === OURS ? "`/auto`" : name))],
    [
      "Dependencies, with indirect ones",
      ...names.map((name) => `${dependenciesOf(packages[name]).size}`),
    ],
    [
      "Faulty runtimes repaired",
      ...names.map((name) => `${repairsOf(installSource(name))} of ${faults.length}`),
    ],
    ["Time on Node 20", ...names.map(timeOn("Node 20"))],
    ["Time on Safari's engine", ...names.map(timeOn("jsc"))],
    ["Time on Hermes", ...names.map(timeOn("Hermes"))],
  ];
  publish("summary", formatTable(["", ...names], rows));
};
