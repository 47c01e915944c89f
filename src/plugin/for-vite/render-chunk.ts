// Adds the polyfill to the finished chunks of a build, so that the bundler splits the code as it
// would without us.
import MagicString from "magic-string";
import type { Rolldown } from "vite";
import { AUTO, ENSURE } from "../inject/own-package.js";
import { startOfBody } from "../inject/prologue.js";
import { callOfPolyfill } from "../inject/statements.js";
import type { Chunks } from "./chunk-graph.js";
import { type Plan, plan } from "./chunk-plan.js";
import { extraFile, specifierOf } from "./extra-file.js";
import { scriptFor } from "./script.js";
import type { Context, Setting } from "./setting.js";
import { isSsrBuild } from "./source.js";
import { findMark, startOfLoader } from "./wrapper.js";

type Hook = Extract<Rolldown.Plugin["renderChunk"], (...args: never) => unknown>;
type Chunk = { code: string; fileName: string; format: string };
type Output = Plan & { script?: Promise<string> };

/** The plan and the script of each output. A rebuild has other chunks, and so gets new ones. */
const outputs = new WeakMap<Chunks, Promise<Output>>();

/** A first line that the bundler wrote, and that maps to no source. */
const UNMAPPED_LINE = /^(import [^;\n]*;|\/\/#region.*)\n/;

/** What a chunk gets: the script, or the statements that load it. */
const textFor = async (
  context: Context,
  { code, fileName, format }: Chunk,
  output: Output,
  setting: Setting,
): Promise<string> => {
  const form = format === "es" ? "import" : "require";
  const isImporter = output.importers.includes(fileName);
  if (isImporter && output.source !== "file") {
    // A second bundler may drop a server's import of `/auto`. An import map may know no other name.
    if (isSsrBuild(context)) return callOfPolyfill(form, ENSURE, code);
    return format === "es" ? `import "${AUTO}";` : `require("${AUTO}");`;
  }
  output.script = output.script ?? scriptFor(context, setting);
  if (!isImporter) return output.script;
  const [first] = output.importers;
  const file = extraFile(await output.script, first, format);
  // Not an asset: Vite drops those from a server's build.
  if (fileName === first) context.emitFile({ type: "prebuilt-chunk", ...file });
  return callOfPolyfill(form, specifierOf(file.fileName, fileName), code);
};

export const renderChunkWith = (setting: Setting): Hook =>
  async function (code, { fileName, imports }, options, { chunks }) {
    if (this.environment?.mode === "dev") return null;
    const { format, sourcemap } = options;
    const planned: Promise<Output> = outputs.get(chunks) ?? plan(this, chunks, options);
    outputs.set(chunks, planned);
    const output = await planned;
    const isPlanned = output.copies.includes(fileName) || output.importers.includes(fileName);
    const mark = findMark(code, format);
    if (!isPlanned && !mark) return null;
    const text = isPlanned ? await textFor(this, { code, fileName, format }, output, setting) : "";
    // If our text joins such a line, the map stays right, and that saves time.
    if (!mark && UNMAPPED_LINE.test(code) && !text.includes("\n")) {
      return { code: text + code, map: null };
    }

    const edit = new MagicString(code);
    if (mark) edit.remove(mark.start, mark.end);
    const body = mark?.end ?? 0;
    // Vite's esbuild step moves its helpers behind the first "use strict", which must not be ours.
    const goesFirst = format === "umd" && imports.length > 0 && !setting.hasEsbuildStep;
    const loader = goesFirst ? startOfLoader(code) : undefined;
    edit.appendRight(loader ?? body + startOfBody(code.slice(body)), text);
    const map = sourcemap ? edit.generateMap({ hires: "boundary" }).toString() : null;
    return { code: edit.toString(), map };
  };
