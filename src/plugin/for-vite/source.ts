// Decides where the chunks of a build can import the polyfill from.
import { builtinModules } from "node:module";
import type { Rolldown } from "vite";
import { AUTO, ENSURE } from "../inject/own-package.js";
import type { Context, Options } from "./setting.js";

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

/**
 * Whether this is Vite's own build for a server, which finds any package when it runs. Nitro's
 * environment does not: it ships only the files that the app's modules have imported.
 */
export const isSsrBuild = ({ environment }: Context): boolean =>
  environment?.name === "ssr" && environment.config.consumer === "server";

/** Whether this is Vite's build of a page, which goes to the browser as it is. */
export const isPageBuild = ({ environment }: Context): boolean =>
  environment?.config.consumer === "client" && !environment.config.build.lib;

/** Under Vite 8, plugin-legacy turns these ES chunks into SystemJS, and would not turn our file. */
const isLegacy = ({ environment }: Context, { fileName }: Rolldown.RenderedChunk): boolean =>
  fileName.includes("-legacy") &&
  !!environment?.plugins.some(({ name }) => name.startsWith("vite:legacy"));

export const sourceFor = async (
  context: Context,
  chunks: Rolldown.RenderedChunk[],
  { format, file, inlineDynamicImports, preserveModules }: Options,
): Promise<Source> => {
  if (format !== "es" && format !== "cjs") return "none";
  const imports = chunks.flatMap((chunk) => chunk.imports);
  if (imports.includes(AUTO)) return "auto";
  const isInlineWorker = chunks.some(({ facadeModuleId }) =>
    inlineWorkers.has(facadeModuleId ?? ""),
  );
  // In CommonJS, chunks share a copy in a common chunk, and `preserveModules` makes no such chunk.
  if (format === "cjs" && !preserveModules) return "none";
  if (file || isInlineWorker || isLegacy(context, chunks[0])) return "none";
  if (!inlineDynamicImports) return "file";
  if (isSsrBuild(context)) {
    const found = await context.resolve(ENSURE, chunks[0].facadeModuleId ?? undefined);
    return found?.external ? "package" : "none";
  }
  // Nitro inlines the imports of a server that runs from its folder, so a second file does no harm.
  const { environment } = context;
  const isServer = environment ? environment.config.consumer === "server" : imports.some(isBuiltIn);
  return isServer ? "file" : "none";
};
