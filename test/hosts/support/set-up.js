import { cpSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { createConsumer } from "../../../scripts/lib/consumer.js";
import { root } from "../../../scripts/lib/files.js";
import { hermesV1 } from "../../../scripts/lib/hermes.js";
import { peerPackages } from "../../../scripts/lib/peers.js";

const peers = [
  ...peerPackages,
  ...["ses", "tslib", "@hazae41/box", "fast-check"],
  ...[
    "capnweb",
    "playwright-core",
    "@playwright/test",
    "@types/express",
    "typescript-eslint",
    "vue",
    "vue-eslint-parser",
    "svelte-eslint-parser",
    "svelte",
    "ws",
    "@types/ws",
    "esbuild",
    "eslint",
    "rollup",
    "vite",
    "next",
    "typescript",
    "@types/node",
    "babel-preset-expo",
    "babel-plugin-react-compiler",
  ],
  // For the code in the docs.
  ...["@sentry", "pino", "pg", "@types/pg", "archiver"],
  ...["@babel", "@react-native", "@types/react", "@types/react-dom", "jsdom", "react", "react-dom"],
];

/** Every test runs in one project that has installed the packed package. */
export default function setUp({ provide }) {
  const { folder, tarball, remove } = createConsumer(peers);
  symlinkSync(join(root, "node_modules/vitest"), join(folder, "node_modules/vitest"));
  for (const path of [
    "test/behaviour",
    "test/install",
    "test/toolkit",
    "test/hosts/fixtures",
    "examples/browser",
  ]) {
    cpSync(join(root, path), join(folder, path), { recursive: true });
  }
  provide("consumer", { folder, tarball });
  return () => {
    remove();
    if (!hermesV1) console.warn("\n*** The tests on Hermes V1 DID NOT RUN: set HERMES_V1 ***\n");
  };
}
