// Vite does not lower `using` in its dev server, nor for every target. Vite 8 shares one helper,
// which ties together chunks that should stand alone. Vite 6 and 7 lower whole chunks, so they
// would keep a module's top-level resource open too long.
import type { Edited } from "../inject/edit.js";
import { lowerWithEsbuild } from "./lower-with-esbuild.js";
import { lowerWithOxc } from "./lower-with-oxc.js";
import type { Setting } from "./setting.js";
import { loadVite } from "./tools.js";

/** Lowers `using` with Vite's own compiler. The result imports no helper. */
export const lowerUsing = async (
  code: string,
  file: string,
  { root, keepNames }: Setting,
): Promise<Edited> => {
  const vite = await loadVite(root);
  const lowered =
    vite.transformWithOxc !== undefined
      ? await lowerWithOxc(vite, code, file)
      : await lowerWithEsbuild(vite, code, file, keepNames);
  // If the words were only in a string, keep the original code: a compiler also renames variables.
  return lowered ?? { code };
};
