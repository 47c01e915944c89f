// Finds the app's own tools. If a framework brings one, it may be visible only from our package.
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import type * as Vite from "vite";

const find = (id: string, from = process.cwd()): string =>
  createRequire(__filename).resolve(id, { paths: [from, __dirname] });

/** Vite 5 and 6 export a deprecated CommonJS entry for `require`. */
export const loadVite = (root?: string): Promise<typeof Vite> =>
  import(pathToFileURL(find("vite", root).replace(/index\.cjs$/, "dist/node/index.js")).href);

/** Vite+ exports its own Rolldown. Without a `root`, no Vite is running, and it is the app's. */
export const loadRolldown = (root?: string): Promise<typeof Vite.Rolldown> => {
  try {
    return import(pathToFileURL(find("vite/rolldown", root)).href);
  } catch {
    return import(pathToFileURL(find("rolldown", root && find("vite", root))).href);
  }
};
