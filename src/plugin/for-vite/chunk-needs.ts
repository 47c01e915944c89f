// Which chunks need the polyfill?
import type { Rolldown } from "vite";
import { mentionsFeature, needsPolyfill } from "../inject/mentions.js";
import { isPolyfill } from "../inject/own-package.js";
import { type Chunks, loadsOf, reach } from "./chunk-graph.js";
import type { Context } from "./setting.js";

/** What a bundler renames a module's own `Symbol` to, as in `const { Symbol } = globalThis`. */
const RENAMED_SYMBOL = /_Symbol[\w$]*|Symbol[\d$_][\w$]*/g;

/** The rendered code shows what tree-shaking has left. The source shows which names are imports. */
const usesFeature = (context: Context, chunk: Rolldown.RenderedChunk, id: string): boolean =>
  mentionsFeature((chunk.modules[id].code ?? "").replace(RENAMED_SYMBOL, "Symbol")) &&
  needsPolyfill(context.getModuleInfo(id)?.code ?? "", id);

/** Whether the app's own `/auto` runs in time. The bundler indents a call that it has put off. */
export const hasOwnAuto = (context: Context, chunk: Rolldown.RenderedChunk): boolean => {
  const first = chunk.moduleIds.find(
    (id) => (isPolyfill(id) && /[\\/]auto\.js$/.test(id)) || usesFeature(context, chunk, id),
  );
  return !!first && /^defineGlobals/m.test(chunk.modules[first].code ?? "");
};

/** Those of the `names` that are one of the `goals`, or that load one, at once or lazily. */
const thatLeadTo = (chunks: Chunks, names: string[], goals: string[]): string[] => {
  const wanted = new Set(goals);
  return names.filter((name) => reach(chunks, [name], loadsOf).some((each) => wanted.has(each)));
};

/** `atStartUp` is all that the `entries` run on their way to the feature. The `needy` are in it. */
export type Needs = { entries: string[]; atStartUp: string[]; needy: string[] };

export const findNeeds = (context: Context, chunks: Chunks): Needs => {
  const names = Object.keys(chunks);
  const loaded = new Set(names.flatMap((name) => loadsOf(chunks, name)));
  const entries = names.filter((name) => chunks[name].isEntry || !loaded.has(name));
  const users = names.filter((name) =>
    chunks[name].moduleIds.some((id) => usesFeature(context, chunks[name], id)),
  );
  // A lazy chunk needs nothing, because the chunk that leads to it at start-up has the polyfill.
  const atStartUp = reach(chunks, thatLeadTo(chunks, entries, users));
  // A named import must find the globals in place, or it would bring a second set of classes.
  const withOurCode = names.filter((name) => chunks[name].moduleIds.some(isPolyfill));
  const needy = thatLeadTo(chunks, atStartUp, [...users, ...withOurCode]);
  return { entries, atStartUp, needy };
};
