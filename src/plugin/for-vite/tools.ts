// Finds the app's own tools. Where a framework brings one, the app may not see it, but this package
// does.
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type * as Vite from "vite";

const { resolve } = createRequire(__filename);

const viteIn = (root: string): string =>
  join(resolve("vite/package.json", { paths: [root, __dirname] }), "..");

export const loadVite = (root = process.cwd()): Promise<typeof Vite> =>
  import(pathToFileURL(join(viteIn(root), "dist/node/index.js")).href);

/** Without a `root`, no Vite is running, and Rolldown is the app's own. */
export const loadRolldown = (root?: string): Promise<typeof Vite.Rolldown> => {
  const paths = [root ? viteIn(root) : process.cwd(), __dirname];
  return import(pathToFileURL(resolve("rolldown", { paths })).href);
};
