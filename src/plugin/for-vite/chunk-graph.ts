import type { Rolldown } from "vite";

/** The finished chunks of a build. An imported name that is not here is an external module. */
export type Chunks = Record<string, Rolldown.RenderedChunk>;

export const importsOf = (chunks: Chunks, name: string): string[] => chunks[name]?.imports ?? [];

export const loadsOf = (chunks: Chunks, name: string): string[] =>
  importsOf(chunks, name).concat(chunks[name]?.dynamicImports ?? []);

/** These chunks, and all the chunks and external modules that they lead to. */
export const reach = (chunks: Chunks, starts: string[], next = importsOf): string[] => {
  const found = new Set(starts);
  for (const name of found) for (const each of next(chunks, name)) found.add(each);
  return [...found];
};
