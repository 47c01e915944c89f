import { cpSync } from "node:fs";
import { join } from "node:path";
import { createConsumer } from "../../../scripts/lib/consumer.js";
import { root } from "../../../scripts/lib/files.js";

const peers = [
  "core-js",
  "disposablestack",
  "ses",
  "tslib",
  "@tioniq/disposiq",
  "@hazae41/box",
  "fast-check",
  "@whatwg-node/disposablestack",
];

/** Every test runs in one project that has installed the packed package. */
export default function setUp({ provide }) {
  const { folder, tarball, remove } = createConsumer(peers);
  for (const path of ["test/behaviour", "test/hosts/fixtures", "examples/browser"]) {
    cpSync(join(root, path), join(folder, path), { recursive: true });
  }
  provide("consumer", { folder, tarball });
  return remove;
}
