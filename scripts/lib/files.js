import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import paths, { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));

/** @type {(path: string) => any} */
export const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));

/** @type {(path: string, contents: string | Uint8Array) => void} */
export const write = (path, contents) => {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, contents);
};

/**
 * Whether a path is outside a folder. On Windows, the way to another drive is an absolute path.
 * @type {(folder: string, path: string, system?: typeof paths) => boolean}
 */
export const isOutside = (folder, path, { relative, isAbsolute, sep } = paths) => {
  const way = relative(folder, path);
  return isAbsolute(way) || way.split(sep)[0] === "..";
};

/**
 * The script behind a dev dependency's command.
 * @type {(name: string, command?: string, modules?: string) => string}
 */
export const toolPath = (name, command = name, modules = join(root, "node_modules")) => {
  const folder = join(modules, name);
  const { bin } = readJson(join(folder, "package.json"));
  return join(folder, bin[command] ?? bin);
};

/** @type {(name: string, args?: string[], command?: string) => void} */
export const runTool = (name, args = [], command = name) => {
  execFileSync(process.execPath, [toolPath(name, command), ...args], {
    cwd: root,
    stdio: "inherit",
  });
};
