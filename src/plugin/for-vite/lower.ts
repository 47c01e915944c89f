// Vite does not lower `using` in its dev server, nor for every target. Vite 8 shares one helper,
// which ties together chunks that should stand alone. Vite 6 and 7 lower whole chunks, so they
// would keep a module's top-level resource open too long.
// @ts-expect-error: the package has no types
import usingCtx from "@oxc-project/runtime/helpers/usingCtx";
import type { SourceMap } from "../inject/edit.js";
import { loadVite } from "./tools.js";

export type Lowered = { code: string; map?: SourceMap };

const OXC_HELPER = "babelHelpers.usingCtx";
/** It is as long as Oxc's name, so that the source map stays right. */
const OUR_HELPER = "__ermPolyfillUsingCtx";
/** A module may have variables of these names, such as TypeBox's `Object`. */
const OWN_GLOBALS = `var { Error, Object, Promise, SuppressedError, Symbol, TypeError } =
  typeof globalThis == "object" ? globalThis : self;`;

/**
 * Lowers `using` with Vite's own compiler: Oxc from Vite 8 on, and esbuild before. The result
 * imports no helper.
 */
export const lowerUsing = async (
  code: string,
  file: string,
  { root, isCommonJs, keepNames }: { root: string; isCommonJs: boolean; keepNames?: boolean },
): Promise<Lowered> => {
  const vite = await loadVite(root);
  const result = vite.transformWithOxc
    ? await vite.transformWithOxc(code, file, {
        lang: "jsx",
        jsx: "preserve",
        sourceType: isCommonJs ? "commonjs" : "module",
        target: "es2025",
        helpers: { mode: "External" },
        tsconfig: false,
      })
    : await vite.transformWithEsbuild(code, file, {
        loader: "jsx",
        jsx: "preserve",
        keepNames,
        supported: { using: false },
        tsconfigRaw: "{}",
      });
  const map = result.map as SourceMap;
  if (result.code.includes(OXC_HELPER)) {
    const helper = `function ${OUR_HELPER}() { ${OWN_GLOBALS} return (${usingCtx})(); }`;
    return { code: `${result.code.split(OXC_HELPER).join(OUR_HELPER)}\n${helper}\n`, map };
  }
  // If the words were only in a string, keep the original code: a compiler also renames variables.
  return /__using\b/.test(result.code) ? { code: result.code, map } : { code };
};
