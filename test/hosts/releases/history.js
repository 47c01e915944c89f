import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { root } from "../../../scripts/lib/files.js";
import { folder, installed, run } from "../support/consumer.js";

export const isInHistory = (commit) =>
  spawnSync("git", ["cat-file", "-e", `${commit}^{commit}`], { cwd: root }).status === 0;

const isTest = (path) => path.endsWith(".test.js");
const git = (...args) => run("git", args, { cwd: root }).split("\n").filter(Boolean);

/**
 * The paths of a commit's test files that would only run again what a later commit runs. That is
 * each unchanged one, if nothing that tests import has changed. A `scale.test.js` is slow, and
 * counts whenever it is unchanged itself.
 */
export function testsRepeatedIn(later, commit) {
  const changed = git("diff", "--name-only", commit, later, "--", "test", ":!test/hosts");
  const hasSameHelpers = changed.every(isTest);
  return git("ls-tree", "-r", "--name-only", commit, "test")
    .filter((path) => isTest(path) && !changed.includes(path))
    .filter((path) => hasSameHelpers || path.endsWith("/scale.test.js"));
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
