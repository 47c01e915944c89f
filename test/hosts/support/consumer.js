import { spawnSync } from "node:child_process";
import { createHash, randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { inject } from "vitest";
import { write } from "../../../scripts/lib/files.js";
import { requireHostTool } from "../../../scripts/lib/hosts.js";

export const { folder, tarball } = inject("consumer");
export const installed = join(folder, "node_modules/erm-polyfill");
export const fixture = (name) => join(folder, "test/hosts/fixtures", name);

/** The `integrity` attribute for the script that ships. */
export function integrity() {
  const script = readFileSync(join(installed, "dist/erm-polyfill.min.js"));
  return `integrity="sha384-${createHash("sha384").update(script).digest("base64")}"`;
}

/** Writes a new file into the consumer project. */
export function file(contents, extension = "js") {
  const path = join(folder, `${randomUUID()}.${extension}`);
  write(path, contents);
  return path;
}

/** Runs a command in the consumer project, and returns its output. Throws if it fails. */
export function run(command, args, options) {
  const env = {
    ...process.env,
    NO_COLOR: "1",
    FORCE_COLOR: undefined,
    DENO_NO_UPDATE_CHECK: "1",
    DO_NOT_TRACK: "1",
    // Node 20 reads these at each start. A command that downloads must bring its own `env`.
    NODE_EXTRA_CA_CERTS: undefined,
  };
  const { error, status, stdout, stderr } = spawnSync(command, args, {
    cwd: folder,
    encoding: "utf8",
    timeout: 110_000,
    env,
    ...options,
  });
  if (error || status !== 0)
    throw new Error(`${command}: ${error ?? status}\n${stdout}\n${stderr}`);
  return stdout;
}

/** The JSON that a command prints last. */
export const runJson = (...command) =>
  JSON.parse(
    run(...command)
      .trim()
      .split("\n")
      .at(-1),
  );

export const bundle = (entry, options) =>
  requireHostTool("esbuild").buildSync({
    entryPoints: [entry],
    absWorkingDir: folder,
    bundle: true,
    write: false,
    // Strict, as the modules were.
    banner: { js: '"use strict";' },
    ...options,
  }).outputFiles[0].text;
