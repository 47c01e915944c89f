import type { LoaderContext, ModuleOptions } from "webpack";
import { insertFirst, mapOf, type SourceMap } from "./inject/edit.js";
import { hasModuleSyntax, hidesRequire, isModuleByName } from "./inject/format.js";
import { needsPolyfill } from "./inject/mentions.js";
import { specifierFor } from "./inject/specifier.js";
import { callOfPolyfill, type Form } from "./inject/statements.js";

type Loader = LoaderContext<unknown>;
type Results = Parameters<Loader["callback"]>;

const isUnparsed = (rule: ModuleOptions["noParse"], request: string): boolean => {
  if (Array.isArray(rule)) return rule.some((each) => isUnparsed(each, request));
  if (typeof rule === "string") return request.startsWith(rule);
  return typeof rule === "function" ? !!rule(request) : !!rule && request.search(rule) >= 0;
};

/** None for an asset, or a file whose imports the bundler does not follow. */
const formOf = (
  { _module, _compiler, resource, resourcePath }: Loader,
  code: string,
): Form | undefined => {
  // Turbopack and thread-loader tell no type.
  const type = _module?.type ?? "javascript/auto";
  const noParse = _compiler?.options?.module?.noParse;
  if (!type.startsWith("javascript/")) return undefined;
  if (isUnparsed(noParse, resource) || isUnparsed(noParse, _module?.request ?? resource)) {
    return undefined;
  }
  if (type === "javascript/esm") return "import";
  const isByName = !_module?.type && isModuleByName(resourcePath);
  if (type === "javascript/auto" && (isByName || hasModuleSyntax(code))) return "import";
  return hidesRequire(code) ? undefined : "require";
};

/**
 * A loader for webpack, Rspack and Next.js: loads the polyfill ahead of each module that uses
 * the feature.
 * @example
 * rules: [{ test: /\.[cm]?[jt]sx?$/, enforce: "post", loader: "erm-polyfill/plugin/webpack" }]
 */
function ermPolyfill(this: unknown, code: string, map?: unknown, meta?: unknown): void {
  const loader = this as Loader | undefined;
  if (!loader?.callback) {
    throw new TypeError("erm-polyfill/plugin/webpack: it is a loader; name it in module.rules");
  }
  const file = loader.resourcePath;
  const text = code.toString();
  const form = needsPolyfill(text, file) && formOf(loader, text);
  const edit = form && insertFirst(text, callOfPolyfill(form, specifierFor(file, "esm"), text));
  if (!edit) {
    loader.callback(null, code, map as Results[2], meta as Results[3]);
    return;
  }
  // With source maps off, esbuild-loader gives an empty string.
  const before: SourceMap | undefined = typeof map === "string" ? JSON.parse(map || "null") : map;
  const after = before || loader.sourceMap ? mapOf(edit, file, before) : undefined;
  // Without `meta`, which may hold a syntax tree of the old code.
  loader.callback(null, edit.toString(), after as Results[2]);
}

// `code` then comes as bytes, so that an asset passes whole, in whatever encoding it has.
Object.assign(ermPolyfill, { raw: true });

export default ermPolyfill;
