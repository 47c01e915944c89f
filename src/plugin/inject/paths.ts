import { existsSync } from "node:fs";
import { dirname, join, sep } from "node:path";

export const withSlashes = (path: string): string => path.split(sep).join("/");

/** The nearest `name` in a folder or those around it. */
export const findUp = (start: string, name: string): string | undefined => {
  for (let folder = start; ; folder = dirname(folder)) {
    if (existsSync(join(folder, name))) return join(folder, name);
    if (folder === dirname(folder)) return undefined;
  }
};
