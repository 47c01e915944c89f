import type { Rolldown } from "vite";
import { type Edited, insertFirst, mapOf } from "../inject/edit.js";
import { hasModuleSyntax } from "../inject/format.js";
import { mayDeclareUsing, needsPolyfill } from "../inject/mentions.js";
import { specifierFor } from "../inject/specifier.js";
import { callOfPolyfill } from "../inject/statements.js";
import { lowerUsing } from "./lower.js";
import { withoutOptOut } from "./react-compiler.js";
import { inlinePolyfill } from "./script.js";
import { isInDevServer, type Setting, targetOf } from "./setting.js";

/** What is no script by now, or is one that can have no import. */
const NO_MODULE =
  /\.(css|less|s[ac]ss|styl|json5?|html|svg|txt|wasm)(\?(?!.*html-proxy.*\.js$)|$)|[?&](raw|url|type=style|type=classic)\b/;

type Module = { code: string; id: string; ssr?: boolean; moduleType?: string };

const isScript = ({ code, id, moduleType = "js" }: Module): boolean => {
  if (NO_MODULE.test(id) || !/^[jt]sx?$/.test(moduleType)) return false;
  // A later plugin may have yet to compile it.
  return /\.[cm]?[jt]sx?(\?|$)/.test(id) || hasModuleSyntax(code);
};

/** Whether a browser may load the file as a module or as a classic script. */
const mayBeClassic = ({ code, id, ssr }: Module): boolean =>
  !ssr && /^[^?]*\.c?js(\?|$)/.test(id) && !/[?&]type=module\b/.test(id) && !hasModuleSyntax(code);

/**
 * Lowers what `using` is left in a module. In the dev server, it also has the module call the
 * polyfill first.
 */
export const transformModule = async (
  context: Rolldown.TransformPluginContext,
  module: Module,
  setting: Setting,
): Promise<Rolldown.SourceDescription | undefined> => {
  const { root, keepNames, classicScripts } = setting;
  const isDevServer = isInDevServer(context, setting);
  const { code, id } = module;
  const [file] = id.split("?");
  if (!root || !(isDevServer || mayDeclareUsing(code))) return undefined;
  if (!needsPolyfill(code, file) || !isScript(module)) return undefined;
  if (classicScripts.has(file) && mayBeClassic(module)) return undefined;

  let lowered: Edited = { code: withoutOptOut(code) };
  if (mayDeclareUsing(code)) {
    try {
      lowered = await lowerUsing(lowered.code, file, { root, keepNames });
    } catch (error) {
      // Vite leaves some TypeScript, such as a .cts file, for Rolldown to compile for the target.
      const isLeftToRolldown = module.moduleType?.startsWith("ts") && targetOf(context, setting);
      if (!isLeftToRolldown) context.warn(`could not lower \`using\`: ${error}`);
    }
  }
  if (!isDevServer)
    return { code: lowered.code, map: (lowered.map ?? null) as Rolldown.SourceMapInput };
  const call = mayBeClassic(module)
    ? inlinePolyfill()
    : callOfPolyfill("import", specifierFor(file, "esm"), code);
  const edit = insertFirst(lowered.code, call);
  return (
    edit && {
      code: edit.toString(),
      map: mapOf(edit, file, lowered.map) as Rolldown.SourceMapInput,
    }
  );
};
