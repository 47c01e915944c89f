import { execFileSync } from "node:child_process";
import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { root } from "./files.js";

/**
 * Copies the checkout's files as they are now, committed or not, without those that git ignores.
 * @type {(target: string) => void}
 */
export const copyWorkingTree = (target) => {
  const args = ["ls-files", "-z", "--cached", "--others", "--exclude-standard"];
  for (const path of execFileSync("git", args, { cwd: root, encoding: "utf8" }).split("\0")) {
    if (path && existsSync(join(root, path))) cpSync(join(root, path), join(target, path));
  }
};
