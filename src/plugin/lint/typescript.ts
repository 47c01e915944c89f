// Loads the parser's own copy of TypeScript.
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import type TS from "typescript";

/**
 * The TypeScript that has parsed the file being linted. `loadTypeScriptOf` sets it for each file.
 */
export let ts: typeof TS;

/**
 * The rule must use the parser's own copy, because each version numbers the kinds of node
 * differently. That copy lies beside the program's `lib` files. A program without them gets the
 * project's copy.
 */
export const loadTypeScriptOf = (program: TS.Program, lintedFile: string): void => {
  const compilerBeside = ({ fileName }: TS.SourceFile): string =>
    join(dirname(fileName), "typescript.js");
  const library = program
    .getSourceFiles()
    .find((file) => program.isSourceFileDefaultLibrary(file) && existsSync(compilerBeside(file)));
  ts = createRequire(resolve(lintedFile))(library ? compilerBeside(library) : "typescript");
};
