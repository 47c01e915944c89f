// Decides which finished chunks of a build get the polyfill.
import type { Rolldown } from "vite";
import { mentionsFeature, needsPolyfill } from "../inject/mentions.js";
import { isPolyfill } from "../inject/own-package.js";
import { isBuiltIn, isPageBuild, isSsrBuild, type Source } from "./source.js";

export type Chunks = Record<string, Rolldown.RenderedChunk>;

/** `takers` get the polyfill. The `importers` among them import it, and the others get a copy. */
export type Plan = { takers: string[]; importers: string[] };

/** With more copies than this in a build, chunks share one where they can. */
const MAX_COPIES = 3;

/** What a bundler renames a module's own `Symbol` to, as in `const { Symbol } = globalThis`. */
const RENAMED_SYMBOL = /_Symbol[\w$]*|Symbol[\d$_][\w$]*/g;

/** These chunks, and all the chunks and external modules that they lead to. */
const reach = (starts: string[], next: (name: string) => string[]): string[] => {
  const found = new Set(starts);
  for (const name of found) for (const each of next(name)) found.add(each);
  return [...found];
};

/** While there are too many takers, a `common` chunk that several import takes their place. */
const shareCopies = (
  takers: string[],
  common: string[],
  canServe: (provider: string, name: string) => boolean,
): string[] => {
  if (takers.length <= MAX_COPIES) return takers;
  const [best] = common
    .map((provider) => ({ provider, served: takers.filter((name) => canServe(provider, name)) }))
    .sort((a, b) => b.served.length - a.served.length);
  if (!best || best.served.length < 2) return takers;
  const rest = takers.filter((name) => !best.served.includes(name));
  return shareCopies([...rest, best.provider], common, canServe);
};

export const plan = (
  context: Rolldown.PluginContext,
  chunks: Chunks,
  { format, preserveModules }: Rolldown.NormalizedOutputOptions,
  source: Source,
): Plan => {
  const names = Object.keys(chunks);
  const importsOf = (name: string): string[] => chunks[name]?.imports ?? [];
  const loadsOf = (name: string): string[] =>
    importsOf(name).concat(chunks[name]?.dynamicImports ?? []);
  // The rendered code shows what tree-shaking has left, and the source shows which names are
  // imports.
  const needs = (name: string, id: string): boolean =>
    mentionsFeature((chunks[name].modules[id].code ?? "").replace(RENAMED_SYMBOL, "Symbol")) &&
    needsPolyfill(context.getModuleInfo(id)?.code ?? "", id);
  const needing = new Set(
    names.filter((name) => chunks[name].moduleIds.some((id) => needs(name, id))),
  );
  const leadsToNeed = (name: string): boolean =>
    reach([name], loadsOf).some((each) => needing.has(each));

  const loaded = new Set(names.flatMap(loadsOf));
  const entries = names.filter((name) => chunks[name].isEntry || !loaded.has(name));
  // A lazy chunk needs nothing, because the chunk that leads to it at start-up has the polyfill.
  const atStartUp = reach(entries.filter(leadsToNeed), importsOf);
  // A named import must find the globals in place, or it would bring a second set of classes.
  for (const name of names) if (chunks[name].moduleIds.some(isPolyfill)) needing.add(name);
  const wanting = atStartUp.filter(leadsToNeed);

  const isPackage = (id: string): boolean => !chunks[id] && !isBuiltIn(id);
  // In these formats, only the top of the entry runs before the external packages are loaded.
  const needsOwnCopy = (name: string): boolean =>
    format !== "es" &&
    format !== "iife" &&
    entries.includes(name) &&
    reach([name], importsOf).some(isPackage);
  // A chunk runs after those that it imports, unless they are in a cycle with it.
  const canServe = (provider: string, name: string): boolean =>
    importsOf(name).includes(provider) &&
    !needsOwnCopy(name) &&
    !reach([provider], importsOf).includes(name);
  const isServed = (name: string): boolean => {
    if (needsOwnCopy(name)) return false;
    const isAuto = (id: string): boolean => isPolyfill(id) && /[\\/]auto\.js$/.test(id);
    const first = chunks[name].moduleIds.find((id) => isAuto(id) || needs(name, id));
    // The app's own `/auto` runs in time. If its call is indented, the bundler has put it off.
    if (first && /^defineGlobals/m.test(chunks[name].modules[first].code ?? "")) return true;
    return importsOf(name).some((each) => wanting.includes(each) && canServe(each, name));
  };
  const unserved = wanting.filter((name) => !isServed(name));

  // An entry that imports nothing must stay that way: an extension's content script cannot import.
  // In a build that is not split, each entry may be deployed alone, although it imports built-ins.
  const isSplit = names.flatMap(importsOf).some((id) => chunks[id]);
  const canImport = (name: string): boolean =>
    source !== "none" &&
    (!chunks[name].isEntry || importsOf(name).some((id) => isSplit || !isBuiltIn(id)));
  // In `es`, an external package runs before a chunk's own code, so only an import is in time.
  if (format === "es" && atStartUp.some(isPackage)) {
    const takers = wanting.filter((name) => canImport(name) || unserved.includes(name));
    return { takers, importers: takers.filter(canImport) };
  }
  const importers = unserved.filter(canImport);
  // A server is often bundled again, which may drop a common chunk but keeps a file that is called.
  if (source === "auto" || (isSsrBuild(context) && importers.length > MAX_COPIES)) {
    return { takers: unserved, importers };
  }
  // A second bundler may drop a common ES chunk of a package that has `"sideEffects": false`.
  if (format === "es" && (preserveModules || !isPageBuild(context))) {
    return { takers: unserved, importers: [] };
  }
  // Vite removes a chunk that has only CSS, which has no export.
  const common = atStartUp.filter((name) => chunks[name]?.exports.length);
  return { takers: shareCopies(unserved, common, canServe), importers: [] };
};
