import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { readJson, root } from "../lib/files.js";

/** @typedef {{ cases: number, lowered: boolean, folders: string[] }} Suite */

/** @type {{ repository: string, commit: string, suites: Record<string, Suite> }} */
export const pin = readJson(join(root, "test262/pin.json"));
export const casesFolder = join(root, "test262/cases");
export const manifestPath = join(root, "test262/manifest.sha256");

/** @type {(contents: Uint8Array) => string} */
export const sha256 = (contents) => createHash("sha256").update(contents).digest("hex");

/**
 * The hash of each file, by its path in test262.
 * @type {() => Map<string, string>}
 */
export const readManifest = () =>
  new Map(
    readFileSync(manifestPath, "utf8")
      .trim()
      .split(/\r?\n/)
      .map((line) => [line.slice(66), line.slice(0, 64)]),
  );

export const suiteFolders = Object.values(pin.suites).flatMap(({ folders }) => folders);

/**
 * The paths to ask git for. One for each case would come close to Windows's limit for a command.
 * @type {() => string[]}
 */
export const pathsToRead = () => [
  ...suiteFolders,
  ...[...readManifest().keys()].filter((path) => !path.startsWith("test/")),
];
