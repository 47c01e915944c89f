import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { bareFlags } from "../lib/bare-node.js";
import { root, toolPath } from "../lib/files.js";
import { casesFolder, readManifest } from "./pin.js";

/**
 * @typedef {{ file: string, scenario: string, result: { pass: boolean, message?: string } }} Run
 */

/**
 * Runs a suite, strict and sloppy, on the classic script at `script`.
 * @type {(suite: import("./pin.js").Suite, script: string) => Run[]}
 */
export const runSuite = ({ folders, lowered }, script) => {
  const files = [...readManifest().keys()].filter((path) =>
    folders.some((folder) => path.startsWith(`${folder}/`)),
  );
  const args = [
    toolPath("test262-harness"),
    "--threads=3",
    "--test262-dir=.",
    "--reporter=json",
    "--reporter-keys=file,scenario,result",
    `--preprocessor=${join(root, "scripts/test262/preprocessor.cjs")}`,
    // Some staging cases leave a rejection unhandled, which engines' shells ignore.
    `--host-args=${["--unhandled-rejections=none", ...bareFlags].join(" ")}`,
    ...files,
  ];
  const env = {
    ...process.env,
    // Each run is a process, and Node 20 would spend most of it on reading these certificates.
    NODE_EXTRA_CA_CERTS: undefined,
    TEST262_SCRIPT: script,
    TEST262_LOWER: lowered ? "1" : "",
  };
  const output = execFileSync(process.execPath, args, {
    cwd: casesFolder,
    env,
    maxBuffer: 2 ** 28,
  });
  /** @type {Run[]} */
  const runs = JSON.parse(`${output}`);
  // On Windows, the harness reports paths with backslashes.
  return runs.map((run) => ({ ...run, file: run.file.replaceAll("\\", "/") }));
};
