// `browser` in a package.json can turn a file or a package off. esbuild then makes it empty, unless
// a plugin loads it, and does not tell the plugin. So we read those settings too.
import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import type { PluginBuild } from "esbuild";
import { findUp } from "../inject/paths.js";
import { isBun } from "./resolve.js";

const pathsDisabledBy = async (manifest: string, build: PluginBuild): Promise<string[]> => {
  const { browser = {} } = JSON.parse(readFileSync(manifest, "utf8"));
  const resolveDir = dirname(manifest);
  const names = Object.keys(browser).filter((name) => browser[name] === false);
  // A file may be named without "./", and a package may have one entry for each kind of import.
  const requests = names.flatMap((name) => [
    build.resolve(name, { resolveDir, kind: "import-statement" }),
    build.resolve(name, { resolveDir, kind: "require-call" }),
    build.resolve(`./${name}`, { resolveDir, kind: "require-call" }),
  ]);
  return Promise.all(requests.map(async (request) => (await request).path));
};

/** The files that one build has loaded, and what their packages turn off. */
export class LoadedFiles {
  readonly paths = new Set<string>();
  readonly #folders = new Set<string>();
  readonly #disabled = new Map<string, Promise<string[]>>();

  /**
   * A file is loaded before those that it imports, so the package that turns this one off is known
   * by now.
   */
  async isDisabled(path: string, build: PluginBuild): Promise<boolean> {
    if ((build.initialOptions.platform ?? "browser") !== "browser" || isBun(build)) return false;
    for (const folder of [...this.paths].map(dirname)) {
      const manifest = !this.#folders.has(folder) && findUp(folder, "package.json");
      this.#folders.add(folder);
      if (!manifest || this.#disabled.has(manifest)) continue;
      // A broken manifest is esbuild's to report.
      const paths = pathsDisabledBy(manifest, build).catch(() => []);
      this.#disabled.set(manifest, paths);
    }
    return (await Promise.all(this.#disabled.values())).some((paths) => paths.includes(path));
  }
}
