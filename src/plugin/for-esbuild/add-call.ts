import { extname } from "node:path";
import type { BuildOptions, PluginBuild } from "esbuild";
import { insertFirst } from "../inject/edit.js";
import { hasModuleSyntax, hidesRequire, isModuleByName, mayBeCommonJs } from "../inject/format.js";
import { withInlineMap } from "../inject/inline-map.js";
import { needsPolyfill } from "../inject/mentions.js";
import { ENSURE } from "../inject/own-package.js";
import { callOfPolyfill, type Form } from "../inject/statements.js";
import { isBun, resolveFromPackage } from "./resolve.js";

/** Whether a loader gives a script. `default` is the one that esbuild picks for the path. */
export const isScript = (loader: string, path: string, options: BuildOptions): boolean => {
  // The longest extension counts, as `.raw.js` before `.js`.
  const [longest] = Object.keys(options.loader ?? {})
    .filter((extension) => path.endsWith(extension))
    .sort((a, b) => b.length - a.length);
  const byExtension = options.loader?.[longest] ?? extname(path).replace(/^\.[cm]?/, "");
  return /^[jt]sx?$/.test(loader === "default" ? byExtension : loader);
};

const writesModules = ({ format, bundle, platform }: BuildOptions): boolean =>
  format ? format === "esm" : !!bundle && platform === "neutral";

/** `mustImport` says that a `require` would reach the output, and could not run there. */
const formOf = (
  code: string,
  path: string,
  options: BuildOptions,
  mustImport: boolean,
): Form | undefined => {
  // esbuild allows `import` in CommonJS too, but then parses it as strict code.
  if (mustImport || isModuleByName(path) || hasModuleSyntax(code)) return "import";
  if (hidesRequire(code)) return undefined;
  return options.bundle ? "require" : "optional require";
};

const edited = (
  code: string,
  path: string,
  options: BuildOptions,
  mustImport: boolean,
): string | undefined => {
  const form = formOf(code, path, options, mustImport);
  const edit = form && insertFirst(code, callOfPolyfill(form, ENSURE, code));
  return edit && options.sourcemap ? withInlineMap(edit, path) : edit?.toString();
};

const mustImport = async (code: string, build: PluginBuild): Promise<boolean> => {
  if (isBun(build)) return !mayBeCommonJs(code);
  if (!writesModules(build.initialOptions)) return false;
  return !build.initialOptions.bundle || (await resolveFromPackage(build, "require-call")).external;
};

/** A loaded script with the call of the polyfill, if it needs one. */
export const withCall = async (
  code: string,
  path: string,
  build: PluginBuild,
): Promise<string | undefined> =>
  needsPolyfill(code, path)
    ? edited(code, path, build.initialOptions, await mustImport(code, build))
    : undefined;

/** No plugin loads `stdin`, so it is edited in the options. */
export const addCallToStdin = (options: BuildOptions): void => {
  if (!options.stdin) return;
  const { contents, loader = "js", sourcefile = "<stdin>" } = options.stdin;
  const code = Buffer.from(contents ?? "").toString();
  // The same options may serve a second build.
  if (code.includes(ENSURE) || !isScript(loader, sourcefile, options)) return;
  if (!needsPolyfill(code, sourcefile)) return;
  const after = edited(code, sourcefile, options, writesModules(options));
  options.stdin = { ...options.stdin, contents: after ?? contents };
};
