// Decides which finished chunks of a build get the polyfill.
import { builtinModules } from "node:module";
import type { Rolldown } from "vite";
import { isPolyfill } from "../inject/location.js";
import { mentionsFeature, needsPolyfill } from "../inject/mentions.js";

export type Chunks = Record<string, Rolldown.RenderedChunk>;

/** `takers` get the polyfill. They import it from a file if an external module would run before their code. */
export type Plan = { takers: string[]; isImported: boolean };

/** These chunks, and all the chunks and external modules that they lead to. */
const reach = (starts: string[], next: (name: string) => string[]): string[] => {
  const found = new Set(starts);
  for (const name of found) for (const each of next(name)) found.add(each);
  return [...found];
};

export const plan = (context: Rolldown.PluginContext, chunks: Chunks, format: string): Plan => {
  const names = Object.keys(chunks);
  const importsOf = (name: string): string[] => chunks[name]?.imports ?? [];
  const loadsOf = (name: string): string[] =>
    importsOf(name).concat(chunks[name]?.dynamicImports ?? []);
  // The rendered code shows what tree-shaking has left, and the source shows which names are imports.
  const needs = (name: string, id: string): boolean =>
    mentionsFeature(chunks[name].modules[id].code ?? "") &&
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

  const isPackage = (id: string): boolean =>
    !chunks[id] && !/^node:/.test(id) && !builtinModules.includes(id);
  // In the other formats, our code stands before the external modules are loaded.
  if (format === "es" && atStartUp.some(isPackage)) return { takers: wanting, isImported: true };

  const isServed = (name: string): boolean => {
    const isAuto = (id: string): boolean => isPolyfill(id) && /[\\/]auto\.js$/.test(id);
    const first = chunks[name].moduleIds.find((id) => isAuto(id) || needs(name, id));
    // The app's own `/auto` runs in time. If its call is indented, the bundler has put it off.
    if (first && /^defineGlobals/m.test(chunks[name].modules[first].code ?? "")) return true;
    // A chunk runs after those that it imports, unless they are in a cycle with it.
    return importsOf(name).some(
      (each) => wanting.includes(each) && !reach([each], importsOf).includes(name),
    );
  };
  return { takers: wanting.filter((name) => !isServed(name)), isImported: false };
};
