import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { root } from "../../../scripts/lib/files.js";
import { folder, installed, run } from "../support/consumer.js";

export const isInHistory = (commit) =>
  spawnSync("git", ["cat-file", "-e", `${commit}^{commit}`], { cwd: root }).status === 0;

/** Maps the hash of each of a commit's `scale.test.js` files to its path. */
function scaleTestsOf(commit) {
  const tree = run("git", ["ls-tree", "-r", commit, "test/builtins", "test/toolkit"], {
    cwd: root,
  });
  const rows = tree.matchAll(/(\w+)\t(.*\/scale\.test\.js)$/gm);
  return new Map([...rows].map(([, hash, path]) => [hash, path]));
}

/** The paths of a commit's `scale.test.js` files that a later commit has unchanged. */
export function scaleTestsRepeatedIn(later, commit) {
  const kept = scaleTestsOf(later);
  return [...scaleTestsOf(commit)].filter(([hash]) => kept.has(hash)).map(([, path]) => path);
}

/** The files of a commit in a new folder, with today's development tools. */
function checkOut(commit, name) {
  const target = join(folder, "releases", `${commit}-${name}`);
  mkdirSync(target, { recursive: true });
  const input = execFileSync("git", ["archive", commit], { cwd: root, maxBuffer: 2 ** 28 });
  run("tar", ["-x"], { cwd: target, input });
  symlinkSync(join(root, "node_modules"), join(target, "node_modules"));
  return target;
}

/** A folder with a release, built by its own script. */
export function build(commit) {
  const target = checkOut(commit, "built");
  run(process.execPath, ["scripts/build.js"], { cwd: target });
  return target;
}

/** A folder with a release's tests, in which "erm-polyfill" is today's package. */
export function withTodaysPackage(commit) {
  const target = checkOut(commit, "today");
  for (const path of ["package.json", "dist"]) {
    cpSync(join(installed, path), join(target, path), { recursive: true });
  }
  return target;
}
