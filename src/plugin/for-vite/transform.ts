import type { Rolldown } from "vite";
import { insertFirst, mapOf } from "../inject/edit.js";
import { hasModuleSyntax, hidesRequire, mayBeCommonJs } from "../inject/format.js";
import { isModuleByName, specifierFor } from "../inject/location.js";
import { mayDeclareUsing, needsPolyfill } from "../inject/mentions.js";
import { callOfPolyfill } from "../inject/statements.js";
import { inlinePolyfill } from "./classic-scripts.js";
import { type Lowered, lowerUsing } from "./lower.js";
import { withoutOptOut } from "./react-compiler.js";

/** What Vite has told the plugin. Rollup and Rolldown tell none of it. */
export interface Setting {
  root?: string;
  isDevServer?: boolean;
  keepNames?: boolean;
  readonly classicScripts: Set<string>;
}

/** What is no script by now, or is one that can have no import. */
const NO_MODULE =
  /\.(css|less|s[ac]ss|styl|json5?|html|svg|txt|wasm)(\?(?!.*html-proxy.*\.js$)|$)|[?&](raw|url|type=style|type=classic)\b/;

/** `either` is a file that a browser may load as a module or as a classic script. */
type Format = "module" | "commonjs" | "either";

/** How the code will be run. None for what is no script, or can reach no other. */
const formatOf = (
  code: string,
  id: string,
  { isForBrowser, takesCommonJs }: { isForBrowser: boolean; takesCommonJs: boolean },
): Format | undefined => {
  const [file] = id.split("?");
  if (NO_MODULE.test(id)) return undefined;
  if (hasModuleSyntax(code)) return "module";
  // A later plugin may have yet to compile it.
  if (![id, file].some((name) => /\.[cm]?[jt]sx?$/.test(name))) return undefined;
  if (isForBrowser && /\.c?js$/.test(file) && !/[?&]type=module\b/.test(id)) return "either";
  const isCommonJs = takesCommonJs && (mayBeCommonJs(code) || /\.c[jt]s$/.test(file));
  if (!isCommonJs || isModuleByName(file)) return "module";
  return hidesRequire(code) ? undefined : "commonjs";
};

/** Lowers what `using` is left in a module, and has it call the polyfill first. */
export const transformModule = async (
  context: Rolldown.TransformPluginContext,
  { code, id, isSsr }: { code: string; id: string; isSsr: boolean },
  { root, isDevServer = false, keepNames, classicScripts }: Setting,
): Promise<Rolldown.SourceDescription | undefined> => {
  const [file] = id.split("?");
  if (!needsPolyfill(code, file)) return undefined;
  // Rollup has made all CommonJS into modules by now. Rolldown bundles it as it is.
  const hasOxc = !!context.meta?.rolldownVersion;
  const place = { isForBrowser: isDevServer && !isSsr, takesCommonJs: hasOxc && !isDevServer };
  let format = formatOf(code, id, place);
  if (!format || (format === "either" && classicScripts.has(file))) return undefined;

  let lowered: Lowered = { code: root ? withoutOptOut(code) : code };
  if (root && mayDeclareUsing(code) && !(format === "either" && mayBeCommonJs(code))) {
    try {
      const isCommonJs = format === "commonjs";
      lowered = await lowerUsing(lowered.code, file, { root, hasOxc, isCommonJs, keepNames });
      // Oxc imports its helper.
      if (format === "either" && hasModuleSyntax(lowered.code)) format = "module";
    } catch (error) {
      context.warn(`could not lower \`using\`: ${error}`);
    }
  }
  const form = format === "module" ? "import" : "require";
  const call =
    format === "either" ? inlinePolyfill() : callOfPolyfill(form, specifierFor(file, "esm"), code);
  const edit = insertFirst(lowered.code, call);
  return (
    edit && {
      code: edit.toString(),
      map: mapOf(edit, file, lowered.map) as Rolldown.SourceMapInput,
    }
  );
};
