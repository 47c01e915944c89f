import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";
import { root, write } from "../../scripts/lib/files.js";
import { node } from "./node.js";

/** A project outside the checkout that links to the built package, until the file's tests end. */
export function createApp(files) {
  const app = realpathSync.native(mkdtempSync(join(tmpdir(), "erm-app-")));
  afterAll(() => rmSync(app, { recursive: true }));
  mkdirSync(join(app, "node_modules"));
  symlinkSync(root, join(app, "node_modules/erm-polyfill"), "junction");
  for (const [path, code] of Object.entries({ "package.json": '{ "type": "module" }', ...files })) {
    write(join(app, path), code);
  }
  return app;
}

/** Runs a file on a Node without the classes, and returns the JSON that it prints. */
export function run(path, flags = []) {
  const { status, stdout, stderr } = node([...flags, path]);
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}
