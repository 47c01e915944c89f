// `browser` in a package.json can turn a file or a package off. esbuild then makes it empty, unless a
// plugin loads it, and does not tell the plugin. So we read those settings too.
import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import type { PluginBuild } from "esbuild";
import { findUp } from "../inject/location.js";
import { isBun } from "./resolve.js";

const disabledNamesIn = (manifest: string): string[] => {
  try {
    const { browser = {} } = JSON.parse(readFileSync(manifest, "utf8"));
    return Object.keys(browser).filter((name) => browser[name] === false);
  } catch {
    // A broken manifest is esbuild's to report.
    return [];
  }
};

/** The files that the packages of one build have turned off. */
export class DisabledFiles {
  readonly #build: PluginBuild;
  /** The folders of the files that have been loaded since the last question. */
  readonly #newFolders = new Set<string>();
  readonly #byManifest = new Map<string, Promise<string[]>>();

  constructor(build: PluginBuild) {
    this.#build = build;
  }

  /** A file is loaded before those that it imports, and its package may have turned them off. */
  noteLoaded(path: string): void {
    this.#newFolders.add(dirname(path));
  }

  async has(path: string): Promise<boolean> {
    const { platform = "browser" } = this.#build.initialOptions;
    if (platform !== "browser" || isBun(this.#build)) return false;
    for (const folder of this.#newFolders) {
      const manifest = findUp(folder, "package.json");
      if (manifest && !this.#byManifest.has(manifest)) {
        this.#byManifest.set(manifest, this.#pathsDisabledBy(manifest));
      }
    }
    this.#newFolders.clear();
    return (await Promise.all(this.#byManifest.values())).some((paths) => paths.includes(path));
  }

  #pathsDisabledBy(manifest: string): Promise<string[]> {
    const resolveDir = dirname(manifest);
    // A file may be named without "./", and a package may have one entry for each kind of import.
    const requests = disabledNamesIn(manifest).flatMap((name) => [
      this.#build.resolve(name, { resolveDir, kind: "import-statement" }),
      this.#build.resolve(name, { resolveDir, kind: "require-call" }),
      this.#build.resolve(`./${name}`, { resolveDir, kind: "require-call" }),
    ]);
    return Promise.all(requests.map(async (request) => (await request).path));
  }
}
