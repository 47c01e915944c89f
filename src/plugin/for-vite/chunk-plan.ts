// How does each chunk that needs the polyfill get it?
import { type Chunks, importsOf, reach } from "./chunk-graph.js";
import { findNeeds, hasOwnAuto } from "./chunk-needs.js";
import type { Context, Options } from "./setting.js";
import { isBuiltIn, isPageBuild, isSsrBuild, type Source, sourceFor } from "./source.js";

/** The chunks that get a copy of the polyfill, and those that import it from the `source`. */
export type Plan = { copies: string[]; importers: string[]; source: Source };

/** With more copies than this in a build, chunks share one where they can. */
const MAX_COPIES = 3;

/** While there are too many copies, one in a `common` chunk takes the place of several. */
const shareCopies = (
  copies: string[],
  common: string[],
  canServe: (provider: string, name: string) => boolean,
): string[] => {
  if (copies.length <= MAX_COPIES) return copies;
  const [best] = common
    .map((provider) => ({ provider, served: copies.filter((name) => canServe(provider, name)) }))
    .sort((a, b) => b.served.length - a.served.length);
  if (!best || best.served.length < 2) return copies;
  const rest = copies.filter((name) => !best.served.includes(name));
  return shareCopies([...rest, best.provider], common, canServe);
};

const hasPackage = (chunks: Chunks, ids: string[]): boolean =>
  ids.some((id) => !chunks[id] && !isBuiltIn(id));

/**
 * An entry that imports nothing must stay that way: an extension's content script cannot import.
 * In a build that is not split, an entry that imports only built-ins may be deployed alone.
 */
const thatCanImport = (chunks: Chunks, names: string[]): string[] => {
  const isSplit = Object.values(chunks).some(({ imports }) => imports.some((id) => chunks[id]));
  return names.filter(
    (name) => !chunks[name].isEntry || chunks[name].imports.some((id) => isSplit || !isBuiltIn(id)),
  );
};

export const plan = async (context: Context, chunks: Chunks, options: Options): Promise<Plan> => {
  const { format, preserveModules } = options;
  const source = await sourceFor(context, Object.values(chunks), options);
  const { entries, atStartUp, needy } = findNeeds(context, chunks);
  // In these formats, only the top of the entry runs before the external packages are loaded.
  const needsOwnCopy = (name: string): boolean =>
    !/^(es|iife)$/.test(format) &&
    entries.includes(name) &&
    hasPackage(chunks, reach(chunks, [name]));
  // A chunk runs after those that it imports, unless they are in a cycle with it.
  const canServe = (provider: string, name: string): boolean =>
    importsOf(chunks, name).includes(provider) &&
    !needsOwnCopy(name) &&
    !reach(chunks, [provider]).includes(name);
  const isServed = (name: string): boolean =>
    (!needsOwnCopy(name) && hasOwnAuto(context, chunks[name])) ||
    needy.some((provider) => canServe(provider, name));
  const unserved = needy.filter((name) => !isServed(name));

  // In `es`, an external package runs before a chunk's own code, so only an import is in time.
  const mustImport = format === "es" && hasPackage(chunks, atStartUp);
  const importers = source === "none" ? [] : thatCanImport(chunks, mustImport ? needy : unserved);
  // These are often bundled again, which may drop a common chunk but keeps a file that is called.
  const sharesFile = (isSsrBuild(context) || preserveModules) && importers.length > MAX_COPIES;
  if (mustImport || source === "auto" || sharesFile) {
    return { copies: unserved.filter((name) => !importers.includes(name)), importers, source };
  }
  // A second bundler may drop a common ES chunk of a package that has `"sideEffects": false`.
  const canShare = format !== "es" || (isPageBuild(context) && !preserveModules);
  // Vite removes a chunk that has only CSS, which has no export.
  const common = canShare ? atStartUp.filter((name) => chunks[name]?.exports.length) : [];
  return { copies: shareCopies(unserved, common, canServe), importers: [], source };
};
