import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createContext, runInContext } from "node:vm";
import { bareFlags } from "../../scripts/lib/bare-node.js";
import { root } from "../../scripts/lib/files.js";

/** Runs Node in the checkout, where the package can import itself by name. */
export const node = (args, options) =>
  spawnSync(process.execPath, [...bareFlags, ...args], { cwd: root, encoding: "utf8", ...options });

/** Runs a module in a new process, and returns the JSON that it prints. */
export function evaluate(code, flags = []) {
  const { status, stdout, stderr } = node([...flags, "--input-type=module", "-e", code]);
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}

export const script = readFileSync(join(root, "dist/erm-polyfill.min.js"), "utf8");

/** A new realm, as a function that evaluates code in it. */
export function realm(globals = {}) {
  const context = createContext(globals);
  return (code) => runInContext(code, context);
}

/** Code that hides the two symbols, which no flag can do. It must run before the package loads. */
export const hideSymbols = `globalThis.Symbol = ((Real) => {
  const names = Object.getOwnPropertyNames(Real).filter((name) => !/dispose|^(name|length)$/i.test(name));
  return Object.assign((description) => Real(description), ...names.map((name) => ({ [name]: Real[name] })));
})(Symbol);`;
