// Vite does not lower `using` in its dev server, nor for every target.
// @ts-expect-error: the package has no types
import usingCtx from "@oxc-project/runtime/helpers/usingCtx";
import type { Rolldown } from "vite";
import type { SourceMap } from "../inject/edit.js";
import { type Setting, targetOf } from "./setting.js";
import { loadVite } from "./tools.js";

export type Lowered = { code: string; map?: SourceMap };

const OXC_HELPER = "babelHelpers.usingCtx";
/** It is as long as Oxc's name, so that the source map stays right. */
const OUR_HELPER = "__ermPolyfillUsingCtx";

/**
 * Whether a build by Vite 8 lowers this file's `using` by itself, with one helper for all modules.
 * Vite 6 and 7 lower whole chunks, so they would keep a module's top-level resource open too long.
 */
export const isLoweredByRolldown = async (
  context: Rolldown.PluginContext,
  file: string,
  setting: Setting,
): Promise<boolean> => {
  const target = targetOf(context, setting);
  // Svelte reads its modules before Rolldown does, and refuses `using`.
  if (!context.meta.rolldownVersion || !target || /\.svelte\.[^/]*$/.test(file)) return false;
  const vite = await loadVite(setting.root);
  const options = { target, tsconfig: false } as const;
  const sample = await vite.transformWithOxc?.("{ using a = b; }", "sample.js", options);
  if (!sample?.code.includes("usingCtx")) return false;
  // A server that leaves all packages external would lack the helper when it runs.
  const helper = await context.resolve("@oxc-project/runtime/helpers/usingCtx", file);
  return !helper?.external;
};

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
    const helper = `function ${OUR_HELPER}() { return (${usingCtx})(); }`;
    return { code: `${result.code.split(OXC_HELPER).join(OUR_HELPER)}\n${helper}\n`, map };
  }
  // The words may have been in a string. A compiler also renames things, so its work must be
  // needed.
  return /__using\b/.test(result.code) ? { code: result.code, map } : { code };
};
