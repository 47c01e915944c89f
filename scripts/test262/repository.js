import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pin } from "./pin.js";

/** @type {(folder: string, args: string[], input?: string) => Buffer} */
const git = (folder, args, input) =>
  execFileSync("git", ["-C", folder, ...args], { input, maxBuffer: 2 ** 28 });

/** @type {(clone: string, paths: string[]) => Map<string, Buffer>} */
const readClone = (clone, paths) => {
  const listing = git(clone, ["ls-tree", "-r", "--name-only", pin.commit, "--", ...paths]);
  const names = listing.toString().split("\n").filter(Boolean);
  const request = names.map((name) => `${pin.commit}:${name}\n`).join("");
  const blobs = git(clone, ["cat-file", "--batch=%(objectsize)"], request);
  const files = new Map();
  let offset = 0;
  for (const name of names) {
    const start = blobs.indexOf("\n", offset) + 1;
    const end = start + Number(blobs.toString("utf8", offset, start));
    files.set(name, blobs.subarray(start, end));
    offset = end + 1;
  }
  return files;
};

/**
 * The files at or under `paths` in the pinned commit, from a local clone or a git URL.
 * @type {(source: string, paths: string[]) => Map<string, Buffer>}
 */
export const readRepository = (source, paths) => {
  if (existsSync(source)) return readClone(source, paths);
  const clone = mkdtempSync(join(tmpdir(), "test262-"));
  try {
    git(clone, ["init", "--quiet", "--bare"]);
    git(clone, ["fetch", "--quiet", "--depth=1", "--", source, pin.commit]);
    return readClone(clone, paths);
  } finally {
    rmSync(clone, { recursive: true, force: true });
  }
};

export const source = process.env.TEST262_REPO || pin.repository;
