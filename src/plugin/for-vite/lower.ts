// Vite does not lower `using` in its dev server, nor for every target. Vite 8 shares one helper,
// which ties together chunks that should stand alone. Vite 6 and 7 lower whole chunks, so they
// would keep a module's top-level resource open too long.
import MagicString from "magic-string";
import { type Edited, mapOf } from "../inject/edit.js";
import { startOfBody } from "../inject/prologue.js";
import { lowerWithEsbuild } from "./lower-with-esbuild.js";
import { lowerWithOxc } from "./lower-with-oxc.js";
import type { Setting } from "./setting.js";
import { loadVite } from "./tools.js";

const JSX_PRAGMA = /(?<=[\s*/])@jsx(?:Frag|ImportSource|Runtime)?[ \t]+[^\s*]+/g;

/**
 * A later step may compile JSX by the pragmas that start the module. esbuild drops those comments,
 * and Oxc moves them into the `try` of a top-level `using`. So they are written again.
 */
const withPragmasOf = (source: string, lowered: Edited, file: string): Edited => {
  const pragmas = source.slice(0, startOfBody(source)).match(JSX_PRAGMA);
  if (!pragmas) return lowered;
  const comments = pragmas.map((pragma) => `/** ${pragma} */ `).join("");
  const start = lowered.code.startsWith("#!") ? lowered.code.indexOf("\n") + 1 : 0;
  const edit = new MagicString(lowered.code).appendLeft(start, comments);
  return { code: edit.toString(), map: mapOf(edit, file, lowered.map) };
};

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
  return lowered ? withPragmasOf(code, lowered, file) : { code };
};
