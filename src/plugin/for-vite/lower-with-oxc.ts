// Lowers `using` from Vite 8 on.
// @ts-expect-error: the package has no types
import taggedTemplateLiteral from "@oxc-project/runtime/helpers/taggedTemplateLiteral";
// @ts-expect-error: the package has no types
import usingCtx from "@oxc-project/runtime/helpers/usingCtx";
import type * as Vite from "vite";
import type { Edited, SourceMap } from "../inject/edit.js";
import { startOfBody } from "../inject/prologue.js";
import { declareHelper } from "./helper.js";

const USING = "@oxc-project/runtime/helpers/usingCtx";

/**
 * The helpers that go into the module. Oxc always compiles a tagged template that holds
 * "</script>", whatever its options say. Any other helper stays an import, for Vite to resolve.
 */
const HELPERS = new Map<string, unknown>([
  [USING, usingCtx],
  ["@oxc-project/runtime/helpers/taggedTemplateLiteral", taggedTemplateLiteral],
]);

/**
 * Declares a helper under the name that Oxc has bound. Oxc loads it among the imports that start
 * the module. That line stays as an empty one, so that the source map stays right.
 */
const withOwnHelper = (code: string, path: string): string => {
  const load = new RegExp(
    `^(?:import (\\w+) from "${path}"|var (\\w+) = require\\("${path}"\\));$`,
    "m",
  );
  const start = startOfBody(code);
  const body = code.slice(start);
  const match = load.exec(body);
  if (!match) throw new Error(`Oxc has loaded ${path} in an unknown way`);
  const helper = declareHelper(match[1] ?? match[2], String(HELPERS.get(path)));
  return `${code.slice(0, start)}${body.replace(load, "")}\n${helper}\n`;
};

/** Returns nothing if the module has no `using`. */
export const lowerWithOxc = async (
  vite: typeof Vite,
  code: string,
  file: string,
): Promise<Edited | undefined> => {
  const result = await vite.transformWithOxc(code, file, {
    lang: "jsx",
    jsx: "preserve",
    sourceType: "unambiguous",
    // `using` is the only newer syntax that Oxc lowers, apart from decorators.
    target: "es2025",
    decorator: { lower: false },
    tsconfig: false,
  });
  const used = Object.values(result.helpersUsed).filter((path) => HELPERS.has(path));
  if (!used.includes(USING)) return undefined;
  return { code: used.sort().reduce(withOwnHelper, result.code), map: result.map as SourceMap };
};
