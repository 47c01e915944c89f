// Finds the app's own tools. Where a framework brings one, the app may not see it, but this package
// does.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type * as Vite from "vite";

const { resolve } = createRequire(__filename);

type Export = string | { import?: Export; default?: Export };

const manifestIn = (root: string): string =>
  resolve("vite/package.json", { paths: [root, __dirname] });

/** What `import` gets. `require.resolve` would give Vite 5 and 6's deprecated CommonJS entry. */
const pathOf = (entry?: Export): string | undefined =>
  typeof entry === "object" ? pathOf(entry.import ?? entry.default) : entry;

/** The file that Vite exports under a subpath. Vite+ has other paths than Vite. */
const exportOfVite = (root: string, subpath: string): string | undefined => {
  const path = pathOf(JSON.parse(readFileSync(manifestIn(root), "utf8")).exports[subpath]);
  return path && join(manifestIn(root), "..", path);
};

export const loadVite = (root = process.cwd()): Promise<typeof Vite> =>
  import(pathToFileURL(exportOfVite(root, ".") as string).href);

/** Vite+ has its own Rolldown. Without a `root`, no Vite is running, and Rolldown is the app's. */
export const loadRolldown = (root?: string): Promise<typeof Vite.Rolldown> => {
  const paths = [root ? join(manifestIn(root), "..") : process.cwd(), __dirname];
  const file = (root && exportOfVite(root, "./rolldown")) || resolve("rolldown", { paths });
  return import(pathToFileURL(file).href);
};
