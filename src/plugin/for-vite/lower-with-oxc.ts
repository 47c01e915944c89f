// Lowers `using` from Vite 8 on.
// @ts-expect-error: the package has no types
import usingCtx from "@oxc-project/runtime/helpers/usingCtx";
import type * as Vite from "vite";
import type { Edited, SourceMap } from "../inject/edit.js";
import { startOfBody } from "../inject/prologue.js";

const HELPER = "@oxc-project/runtime/helpers/usingCtx";
/** The line by which Oxc loads the helper. It stands among the imports that start the module. */
const LOAD_OF_HELPER = new RegExp(
  `^(?:import (\\w+) from "${HELPER}"|var (\\w+) = require\\("${HELPER}"\\));$`,
  "m",
);
/** A module may have variables of these names, such as TypeBox's `Object`. */
const OWN_GLOBALS = `var { Error, Object, Promise, SuppressedError, Symbol, TypeError } =
  typeof globalThis == "object" ? globalThis : self;`;

/**
 * Declares the helper in the module, under the name that Oxc has bound. The line that loaded it
 * stays as an empty one, so that the source map stays right.
 */
const withOwnHelper = (code: string): string => {
  const start = startOfBody(code);
  const body = code.slice(start);
  const match = LOAD_OF_HELPER.exec(body);
  if (!match) throw new Error("Oxc has loaded its helper in an unknown way");
  const helper = `function ${match[1] ?? match[2]}() { ${OWN_GLOBALS} return (${usingCtx})(); }`;
  return `${code.slice(0, start)}${body.replace(LOAD_OF_HELPER, "")}\n${helper}\n`;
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
    // `using` is the only standard syntax that is newer. The next two are not chosen by a target.
    target: "es2025",
    decorator: { lower: false },
    plugins: { taggedTemplateEscape: false },
    tsconfig: false,
  });
  if (!Object.values(result.helpersUsed).includes(HELPER)) return undefined;
  return { code: withOwnHelper(result.code), map: result.map as SourceMap };
};
