import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { root } from "../../../scripts/lib/files.js";
import { folder, installed, run } from "../support/consumer.js";

export const isInHistory = (commit) =>
  spawnSync("git", ["cat-file", "-e", `${commit}^{commit}`], { cwd: root }).status === 0;

const isTest = (path) => path.endsWith(".test.js");
const git = (...args) => run("git", args, { cwd: root }).split("\n").filter(Boolean);

/** Old tests read the heap with today's file, so that noise in the reading does not fail them. */
const heapReader = "test/support/gc.js";

/** The folder of the tests that may load a helper. */
const reachOf = (helper) =>
  /^test\/toolkit\/.*suite\.js$/.test(helper) ? "test/toolkit/" : "test/";

/**
 * The paths of a commit's test files, without those that a later commit runs again. That is each
 * unchanged one, if no helper that it may load has changed. A `scale.test.js` is slow, and is left
 * out whenever it is unchanged itself.
 */
export function testsNotRepeatedIn(later, commit) {
  const paths = ["test", ":!test/hosts", `:!${heapReader}`];
  const changed = git("diff", "--name-only", commit, later, "--", ...paths);
  const folders = changed.filter((path) => !isTest(path)).map(reachOf);
  const hasOtherHelpers = (path) =>
    !path.endsWith("/scale.test.js") && folders.some((each) => path.startsWith(each));
  return git("ls-tree", "-r", "--name-only", commit, "test")
    .filter(isTest)
    .filter((path) => changed.includes(path) || hasOtherHelpers(path));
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
  cpSync(join(root, heapReader), join(target, heapReader));
  return target;
}
