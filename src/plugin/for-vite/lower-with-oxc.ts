// Lowers `using` from Vite 8 on.
// @ts-expect-error: the package has no types
import usingCtx from "@oxc-project/runtime/helpers/usingCtx";
import type * as Vite from "vite";
import type { Edited, SourceMap } from "../inject/edit.js";

const OXC_HELPER = "babelHelpers.usingCtx";
/** It is as long as Oxc's name, so that the source map stays right. */
const OUR_HELPER = "__ermPolyfillUsingCtx";
/** A module may have variables of these names, such as TypeBox's `Object`. */
const OWN_GLOBALS = `var { Error, Object, Promise, SuppressedError, Symbol, TypeError } =
  typeof globalThis == "object" ? globalThis : self;`;

/** Returns nothing if the module has no `using`. */
export const lowerWithOxc = async (
  vite: typeof Vite,
  code: string,
  file: string,
  isCommonJs: boolean,
): Promise<Edited | undefined> => {
  const result = await vite.transformWithOxc(code, file, {
    lang: "jsx",
    jsx: "preserve",
    sourceType: isCommonJs ? "commonjs" : "module",
    target: "es2025",
    helpers: { mode: "External" },
    tsconfig: false,
  });
  if (!result.code.includes(OXC_HELPER)) return undefined;
  const helper = `function ${OUR_HELPER}() { ${OWN_GLOBALS} return (${usingCtx})(); }`;
  return {
    code: `${result.code.split(OXC_HELPER).join(OUR_HELPER)}\n${helper}\n`,
    map: result.map as SourceMap,
  };
};
