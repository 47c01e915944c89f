// Where our own package is, and what its entry points are called.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { withSlashes } from "./paths.js";

/** The plugins are built to dist/cjs/plugin. */
export const dist: string = join(__dirname, "../..");

/** Our own package.json. */
export const readManifest = (): { name: string; version: string; exports: object } =>
  JSON.parse(readFileSync(join(dist, "../package.json"), "utf8"));

export const AUTO = "erm-polyfill/auto";
export const ENSURE = "erm-polyfill/auto/ensure";

/** Which of our builds a tool gets when it resolves the package by name. */
export type Build = "esm" | "cjs" | "native";

export const pathOfEnsure = (build: Build): string => join(dist, build, "auto-ensure.js");

/** The polyfill must not import itself. Nor may core-js, which Babel can make it import. */
export const isPolyfill = (file: string): boolean =>
  withSlashes(file).startsWith(`${withSlashes(dist)}/`) ||
  /[\\/]node_modules[\\/](erm-polyfill|core-js(-pure)?)[\\/]/.test(file);
