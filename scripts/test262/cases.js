import { existsSync, readFileSync, rmSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { write } from "../lib/files.js";
import { casesFolder, pathsToRead, pin, readManifest, sha256 } from "./pin.js";
import { readRepository, source } from "./repository.js";

/** @typedef {Map<string, Buffer>} Files */

const cacheHome = process.env.XDG_CACHE_HOME || join(homedir(), ".cache");
const cacheFolder = join(cacheHome, "erm-polyfill/test262", pin.commit);
const manifest = readManifest();

/** @type {(files: Files) => string | undefined} */
const findMismatch = (files) =>
  [...manifest].find(([path, hash]) => sha256(files.get(path) ?? Buffer.of()) !== hash)?.[0];

/** @type {(folder: string) => Files | undefined} */
const readIfIntact = (folder) => {
  const present = [...manifest.keys()].filter((path) => existsSync(join(folder, path)));
  const files = new Map(present.map((path) => [path, readFileSync(join(folder, path))]));
  return findMismatch(files) ? undefined : files;
};

/** @type {(folder: string, files: Files) => void} */
const replaceFolder = (folder, files) => {
  rmSync(folder, { recursive: true, force: true });
  for (const [path, contents] of files) write(join(folder, path), contents);
};

/**
 * Makes test262/cases match the manifest. Returns false if that takes the network, offline.
 * @type {(options: { offline: boolean }) => boolean}
 */
export const syncCases = ({ offline }) => {
  if (readIfIntact(casesFolder)) return true;
  let files = readIfIntact(cacheFolder);
  if (!files) {
    if (offline && !existsSync(source)) return false;
    files = new Map(
      [...readRepository(source, pathsToRead())].filter(([path]) => manifest.has(path)),
    );
    const mismatch = findMismatch(files);
    if (mismatch) throw new Error(`test262: ${mismatch} in ${source} does not match the manifest`);
    replaceFolder(cacheFolder, files);
  }
  replaceFolder(casesFolder, files);
  return true;
};
