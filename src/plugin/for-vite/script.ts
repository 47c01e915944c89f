// The polyfill as a text that can stand first in any module or script.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { dist } from "../inject/own-package.js";
import { type Context, type Setting, type Target, targetOf } from "./setting.js";
import { loadRolldown, loadVite } from "./tools.js";

const SCRIPT = join(dist, "erm-polyfill.min.js");

/** The globals that the script reads, also once it is lowered. */
const GLOBALS = "JSON,Object,Promise,Reflect,String,Symbol,TypeError,WeakMap,WeakSet";
const GLOBAL_OBJECT = 'typeof globalThis=="object"?globalThis:typeof self=="object"?self:global';

/**
 * A chunk may have variables of those names, such as Lodash's `Symbol`. So the script gets its own.
 * Rolldown would drop the banner if a semicolon stood in place of `void`, or without `call`.
 */
const isolate = (script: string): string =>
  `void(globalThis=>{const{${GLOBALS}}=globalThis;${script.replace(/^;\s*|\s*\/\/# .*\s*$|\n$/g, "")}}).call(0,${GLOBAL_OBJECT});`;

export const inlinePolyfill = (): string => isolate(readFileSync(SCRIPT, "utf8"));

const lowerWithRolldown = async (target: Target, root?: string): Promise<string> => {
  const { build } = await loadRolldown(root);
  const options = { input: SCRIPT, transform: { target }, output: { minify: true } };
  return (await build({ ...options, tsconfig: false, write: false })).output[0].code;
};

const lowerWithVite = async (target: Target, root?: string): Promise<string> => {
  const vite = await loadVite(root);
  if (vite.transformWithOxc !== undefined) return lowerWithRolldown(target, root);
  // esbuild refuses destructuring for Safari 14 and older, over a rare bug. Vite overrules it too.
  const supported = { destructuring: true };
  const options = { target, supported, minify: true, sourcemap: false, tsconfigRaw: "{}" };
  return (await vite.transformWithEsbuild(readFileSync(SCRIPT, "utf8"), SCRIPT, options)).code;
};

/**
 * The script for a build's target. Rolldown lowers modules, and not the chunks that we add to.
 * Vite 6 and 7 would not lower our extra file, and in some formats would make our helpers global.
 */
export const scriptFor = async (context: Context, setting: Setting): Promise<string> => {
  const target = targetOf(context, setting);
  if (!target) return inlinePolyfill();
  try {
    const lower = context.meta.rolldownVersion ? lowerWithRolldown : lowerWithVite;
    const code = await lower(target, setting.root);
    // Private fields are the script's newest syntax. If they are left, nothing has been lowered.
    return code.includes("this.#") ? inlinePolyfill() : isolate(code);
  } catch (error) {
    context.warn(`could not compile the polyfill for the build's target: ${error}`);
    return inlinePolyfill();
  }
};
