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

interface Options {
  readonly root: string;
  /** Whether the Vite that runs can resolve Oxc's helpers. The one that is loaded here may be another. */
  readonly hasOxc: boolean;
  readonly isCommonJs: boolean;
  readonly keepNames?: boolean;
}

/** Lowers `using` with Vite's own compiler: Oxc from Vite 8 on, and esbuild before. */
export const lowerUsing = async (
  code: string,
  file: string,
  options: Options,
): Promise<Lowered> => {
  const vite = await loadVite(options.root);
  const result =
    options.hasOxc && vite.transformWithOxc
      ? await vite.transformWithOxc(code, file, {
          lang: "jsx",
          jsx: "preserve",
          sourceType: options.isCommonJs ? "commonjs" : "module",
          target: "es2025",
          tsconfig: false,
        })
      : await vite.transformWithEsbuild(code, file, {
          loader: "jsx",
          jsx: "preserve",
          keepNames: options.keepNames,
          supported: { using: false },
          tsconfigRaw: "{}",
        });
  // The words may have been in a string. A compiler also renames things, so its work must be needed.
  const hasLowered = /usingCtx|__using\b/.test(result.code);
  return hasLowered ? { code: result.code, map: result.map as SourceMap } : { code };
};
