// Vite lowers `using` only in some files, and not for a target that names browsers.
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type * as Vite from "vite";
import type { SourceMap } from "../inject/edit.js";

export interface Lowered {
  readonly code: string;
  readonly map?: SourceMap;
}

/** The app's own Vite. Where a framework brings it, the app may not see it, but this package does. */
const loadVite = async (root: string): Promise<typeof Vite> => {
  let path: string;
  try {
    path = createRequire(join(root, "index.js")).resolve("vite/package.json");
  } catch {
    path = createRequire(__filename).resolve("vite/package.json");
  }
  return import(pathToFileURL(join(path, "../dist/node/index.js")).href);
};

/** Lowers `using` with Vite's own compiler: Oxc from Vite 8 on, and esbuild before. */
export const lowerUsing = async (
  code: string,
  file: string,
  { root, hasOxc, isCommonJs }: { root: string; hasOxc: boolean; isCommonJs: boolean },
): Promise<Lowered> => {
  const vite = await loadVite(root);
  const result = hasOxc
    ? await vite.transformWithOxc(code, file, {
        lang: "jsx",
        jsx: "preserve",
        sourceType: isCommonJs ? "commonjs" : "module",
        target: "es2025",
        tsconfig: false,
      })
    : await vite.transformWithEsbuild(code, file, {
        loader: "jsx",
        jsx: "preserve",
        supported: { using: false },
        tsconfigRaw: "{}",
      });
  return { code: result.code, map: result.map as SourceMap };
};
