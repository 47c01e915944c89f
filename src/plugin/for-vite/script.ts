// The polyfill as a text that can stand first in any module or script.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Rolldown } from "vite";
import { dist } from "../inject/location.js";
import type { Setting } from "./setting.js";
import { loadRolldown } from "./tools.js";

const SCRIPT = join(dist, "erm-polyfill.min.js");

/** The globals that the script reads, also once it is lowered. */
const GLOBALS = "JSON,Object,Promise,Reflect,String,Symbol,TypeError,WeakMap,WeakSet";
const GLOBAL_OBJECT = 'typeof globalThis=="object"?globalThis:typeof self=="object"?self:global';

/** A chunk may have variables of those names, such as Lodash's `Symbol`. So the script gets its own. */
const isolate = (script: string): string =>
  `;(globalThis=>{const{${GLOBALS}}=globalThis;${script.replace(/^;\s*|\s*\/\/# .*\s*$/g, "")}})(${GLOBAL_OBJECT});`;

export const inlinePolyfill = (): string => isolate(readFileSync(SCRIPT, "utf8"));

/** The script for a build's target. Rolldown lowers modules, and not the chunks that we add to. */
export const scriptFor = async (context: Rolldown.PluginContext, app: Setting): Promise<string> => {
  const target = context.environment?.config.build.target ?? app.target;
  if (!context.meta.rolldownVersion || !target || target === "esnext") return inlinePolyfill();
  try {
    const { build } = await loadRolldown(app.root);
    const options = { input: SCRIPT, transform: { target }, output: { minify: true } };
    const [{ code }] = (await build({ ...options, tsconfig: false, write: false })).output;
    // Private fields are the script's newest syntax. If they are left, nothing has been lowered.
    return code.includes("this.#") ? inlinePolyfill() : isolate(code);
  } catch (error) {
    context.warn(`could not compile the polyfill for the build's target: ${error}`);
    return inlinePolyfill();
  }
};
