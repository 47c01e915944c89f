import type * as Babel from "@babel/core";
import { keepFromReactCompiler } from "./for-babel/react-compiler.js";
import { keepDirectives, transformAsyncGenerators } from "./for-babel/using-transform.js";
import { isModuleByName } from "./inject/format.js";
import { mayDeclareUsing, needsPolyfill } from "./inject/mentions.js";
import { type Build, ENSURE } from "./inject/own-package.js";
import { specifierFor } from "./inject/specifier.js";
import { callOfPolyfill, type Form } from "./inject/statements.js";

type Program = Babel.NodePath<Babel.types.Program>;

const buildFor = (caller?: Babel.TransformCaller & { bundler?: string }): Build => {
  if (caller?.name === "metro" || caller?.bundler === "metro") return "native";
  return caller?.supportsStaticESM ? "esm" : "cjs";
};

/** Babel parses any file as a module unless told otherwise, so `sourceType` alone does not say. */
const takesImport = (program: Program, file: string, mayRequire: boolean): boolean => {
  if (program.node.sourceType !== "module" || /\.cjs$/.test(file)) return false;
  const isModuleSyntax = (each: Babel.NodePath): boolean =>
    each.isImportDeclaration() ? each.node.importKind !== "type" : each.isExportDeclaration();
  if (program.get("body").some(isModuleSyntax) || isModuleByName(file)) return true;
  const isCommonJs = ["require", "module", "exports"].some((name) => program.scope.hasGlobal(name));
  return !mayRequire && !isCommonJs && !/\.cts$/.test(file);
};

/**
 * For Babel, Metro, Expo and Jest: loads the polyfill ahead of each module that uses the feature.
 * @example
 * { "plugins": ["erm-polyfill/plugin/babel"] }
 */
const ermPolyfill = (api: unknown): { name: string; visitor: object } => {
  const babel = api as typeof Babel & Babel.ConfigAPI;
  const build = babel.caller(buildFor);
  // What the CLI writes is moved and shipped, so must hold no path.
  const isCli = babel.caller((caller) => caller?.name === "@babel/cli");
  // webpack follows a `require` in any script, and an `import` would break AMD or sloppy code.
  const mayRequire = build !== "esm" || babel.caller((caller) => caller?.name === "babel-loader");
  const formOf = (program: Program, file: string): Form | undefined => {
    if (takesImport(program, file, mayRequire)) return "import";
    if (program.scope.hasOwnBinding("require")) return undefined;
    return build === "native" ? "require" : "optional require";
  };
  const plugin = {
    name: "erm-polyfill",
    // Before every visitor, so in any order of plugins.
    pre(file: Babel.BabelFile): void {
      if (!mayDeclareUsing(file.code)) return;
      keepFromReactCompiler(file, babel.types);
      keepDirectives(file, babel.types);
    },
    visitor: {
      Program(program: Program, state: Babel.PluginPass): void {
        const [filename, code] = [state.filename ?? "", state.file.code];
        if (mayDeclareUsing(code)) transformAsyncGenerators(program, state);
        const form = needsPolyfill(code, filename) && formOf(program, filename);
        if (!form) return;
        const specifier = isCli ? ENSURE : specifierFor(filename, build);
        const statements = babel.template.statements.ast(callOfPolyfill(form, specifier, code));
        program.unshiftContainer("body", statements);
        // TypeScript's plugin drops an import that the scope does not know to be used.
        if (form === "import") program.scope.crawl();
      },
    },
  } satisfies Babel.PluginObj;
  return plugin;
};

export default ermPolyfill;
