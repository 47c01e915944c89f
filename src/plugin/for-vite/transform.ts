import type { Rolldown } from "vite";
import { type Edited, insertFirst, mapOf } from "../inject/edit.js";
import { hasModuleSyntax } from "../inject/format.js";
import { mayDeclareUsing, needsPolyfill } from "../inject/mentions.js";
import { specifierFor } from "../inject/specifier.js";
import { callOfPolyfill } from "../inject/statements.js";
import { lowerUsing } from "./lower.js";
import { withoutOptOut } from "./react-compiler.js";
import { inlinePolyfill } from "./script.js";
import { isInDevServer, type Setting } from "./setting.js";
import { isStillTypeScript, willRolldownLower } from "./typescript.js";

/** What is no script by now, or is one that can have no import. */
const NO_MODULE =
  /\.(css|less|s[ac]ss|styl|json5?|html|svg|txt|wasm)(\?(?!.*html-proxy.*\.js$)|$)|[?&](raw|url|type=style|type=classic)\b/;

type Module = { code: string; id: string; ssr?: boolean; moduleType?: string };

const isScript = ({ code, id, moduleType = "js" }: Module): boolean => {
  if (NO_MODULE.test(id) || !/^[jt]sx?$/.test(moduleType)) return false;
  if (moduleType !== "js") return true;
  // "js" is also the type of an unknown file, which a later plugin may have yet to compile.
  return /\.[cm]?[jt]sx?(\?|$)/.test(id) || hasModuleSyntax(code);
};

/** Whether a browser may load the file as a module or as a classic script. */
const mayBeClassic = ({ code, id, ssr }: Module): boolean =>
  !ssr && /^[^?]*\.c?js(\?|$)/.test(id) && !/[?&]type=module\b/.test(id) && !hasModuleSyntax(code);

/** The module with its `using` lowered. If nothing can lower it, the user gets a warning. */
const lowerModule = async (
  context: Rolldown.TransformPluginContext,
  { code, id, moduleType }: Module,
  setting: Setting,
): Promise<Edited> => {
  if (!mayDeclareUsing(code)) return { code };
  try {
    if (!isStillTypeScript(context, code, moduleType)) {
      return await lowerUsing(code, id.split("?")[0], setting);
    }
    if (!(await willRolldownLower(context, setting))) {
      context.warn(
        "could not lower `using`: Vite has not compiled this TypeScript. Set `build.target` to es2022, or let `oxc.include` match the file.",
      );
    }
  } catch (error) {
    context.warn(`could not lower \`using\`: ${error}`);
  }
  return { code };
};

/**
 * Lowers what `using` is left in a module. In the dev server, it also has the module call the
 * polyfill first.
 */
export const transformModule = async (
  context: Rolldown.TransformPluginContext,
  module: Module,
  setting: Setting,
): Promise<Rolldown.SourceDescription | undefined> => {
  const { root, classicScripts } = setting;
  const isDevServer = isInDevServer(context, setting);
  const { code, id } = module;
  const [file] = id.split("?");
  if (!root || !(isDevServer || mayDeclareUsing(code))) return undefined;
  if (!needsPolyfill(code, file) || !isScript(module)) return undefined;
  if (classicScripts.has(file) && mayBeClassic(module)) return undefined;

  const lowered = await lowerModule(context, { ...module, code: withoutOptOut(code) }, setting);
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
