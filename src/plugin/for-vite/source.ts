// Decides where the chunks of a build can import the polyfill from.
import { builtinModules } from "node:module";
import type { Rolldown } from "vite";
import { AUTO, ENSURE } from "../inject/own-package.js";

/**
 * - `auto`: our package, whose `/auto` the app imports as an external module.
 * - `package`: our package, for a server that must be one file and leaves its packages external.
 * - `file`: an extra file in the output.
 * - `none`: nowhere, so a chunk can only get a copy.
 */
export type Source = "auto" | "package" | "file" | "none";

export const INLINE_WORKER: RegExp = /[?&](shared)?worker&inline\b|[?&]inline&(shared)?worker\b/;

/** The entry files of the workers that Vite puts into their page as a text. */
const inlineWorkers = new Set<string>();

export const noteInlineWorker = (id: string): void => {
  if (INLINE_WORKER.test(id)) inlineWorkers.add(id.split("?")[0]);
};

export const isBuiltIn = (id: string): boolean => /^node:/.test(id) || builtinModules.includes(id);

export const isViteServer = ({ environment }: Rolldown.PluginContext): boolean =>
  environment?.config.consumer === "server";

export const sourceFor = async (
  context: Rolldown.PluginContext,
  chunks: Rolldown.RenderedChunk[],
  { format, file, inlineDynamicImports }: Rolldown.NormalizedOutputOptions,
): Promise<Source> => {
  if (format !== "es" && format !== "cjs") return "none";
  const imports = chunks.flatMap((chunk) => chunk.imports);
  if (imports.includes(AUTO)) return "auto";
  if (file || chunks.some(({ facadeModuleId }) => inlineWorkers.has(facadeModuleId ?? ""))) {
    return "none";
  }
  if (!inlineDynamicImports) return "file";
  // Nitro builds a server in this way. It runs from its folder, and its packages need the polyfill.
  if (!context.environment) return imports.some(isBuiltIn) ? "file" : "none";
  if (!isViteServer(context)) return "none";
  const found = await context.resolve(ENSURE, chunks[0].facadeModuleId ?? undefined);
  return found?.external ? "package" : "none";
};
