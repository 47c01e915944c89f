// Lowers `using` before Vite 8.
import type * as Vite from "vite";
import type { Edited, SourceMap } from "../inject/edit.js";
import { startOfBody } from "../inject/prologue.js";
import { declareHelper } from "./helper.js";

/** A statement that defines one of esbuild's helpers. Those that we can meet are all functions. */
const HELPER = /^var (__\w+) = (.*(?:\n[ }].*)*);$/gm;

/** Splits esbuild's output after its helpers, which come first and map to no source. */
const splitAfterHelpers = (code: string, map: SourceMap): [helpers: string, rest: string] => {
  const lines = code.split(/(?<=\n)/);
  const first = code.slice(0, startOfBody(code)).split("\n").length - 1;
  const end = map.mappings.split(";").findIndex((line, index) => index >= first && line !== "");
  return [lines.slice(0, end).join(""), lines.slice(end).join("")];
};

/** No line moves, so the source map stays right. */
const hoist = (helpers: string): string =>
  helpers.replace(HELPER, (_, name: string, code: string) => declareHelper(name, code));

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
    charset: "utf8",
    sourcemap: true,
    // With "inline-script", esbuild would also compile a tagged template that holds "</script>".
    supported: { using: false, "inline-script": false },
    tsconfigRaw: "{}",
  });
  const map = result.map as SourceMap;
  const [helpers, rest] = splitAfterHelpers(result.code, map);
  return helpers.includes("__callDispose") ? { code: hoist(helpers) + rest, map } : undefined;
};
