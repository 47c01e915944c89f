// Lowers `using` before Vite 8.
import type * as Vite from "vite";
import type { Edited, SourceMap } from "../inject/edit.js";

/** Returns nothing if the module has no `using`. */
export const lowerWithEsbuild = async (
  vite: typeof Vite,
  code: string,
  file: string,
  keepNames?: boolean,
): Promise<Edited | undefined> => {
  const result = await vite.transformWithEsbuild(code, file, {
    loader: "jsx",
    jsx: "preserve",
    keepNames,
    supported: { using: false },
    tsconfigRaw: "{}",
  });
  if (!/__using\b/.test(result.code)) return undefined;
  return { code: result.code, map: result.map as SourceMap };
};
