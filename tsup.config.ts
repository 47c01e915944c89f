import { readFileSync } from "node:fs";
import { defineConfig, type Options } from "tsup";
import { licenceNotices } from "./scripts/build/licence-notices.js";
import { preferNative } from "./scripts/build/prefer-native.js";

// package.json's `exports` is the one list of entry points.
const { exports } = JSON.parse(readFileSync("package.json", "utf8")) as {
  exports: Record<string, string | { default: string }>;
};
const sources: string[] = Object.values(exports).flatMap((target) =>
  typeof target === "string"
    ? []
    : target.default.replace(/^\.\/dist\/cjs\/(.*)\.js$/, "src/$1.ts"),
);
const plugins = sources.filter((path) => path.startsWith("src/plugin/"));
const entries = sources.filter((path) => !plugins.includes(path));

// Private fields stay as they are. The source keeps to the syntax of Node 14, where the tests run it.
const shared: Options = {
  target: "es2022",
  silent: true,
  removeNodeProtocol: false,
  outExtension: () => ({ js: ".js" }),
};

// For Node: few files, which the entries share. `treeshake` has Rollup write the CommonJS,
// with plain properties between the files where esbuild would put getters.
const commonJs: Options = { ...shared, format: "cjs", splitting: true, treeshake: true };

export default defineConfig([
  // For bundlers: a file per module, so that `sideEffects` lets them drop whole files.
  {
    ...shared,
    entry: ["src/**/*.ts", "!src/**/*.native.ts", "!src/plugin"],
    outDir: "dist/esm",
    format: "esm",
    bundle: false,
  },
  { ...commonJs, entry: entries, outDir: "dist/cjs" },
  // For React Native: the same, with the `.native.ts` files.
  {
    ...commonJs,
    entry: entries.filter((entry) => entry !== "src/auto-symbols.ts"),
    outDir: "dist/native",
    esbuildPlugins: [preferNative],
  },
  // The plugins' libraries are development dependencies, so they are bundled.
  {
    ...commonJs,
    entry: plugins,
    outDir: "dist/cjs/plugin",
    target: "node14.18",
    esbuildPlugins: [licenceNotices],
  },
  {
    ...shared,
    entry: { "erm-polyfill.module.min": "scripts/build/cdn-module.js" },
    format: "esm",
    minify: true,
    sourcemap: true,
  },
  {
    ...shared,
    entry: { "erm-polyfill.min": "src/auto.ts" },
    format: "esm",
    minify: "terser",
    // The script is no module, so must keep its "use strict". Functions that stay whole run faster.
    // The semicolon ends the last statement of a script that is joined ahead of this one.
    terserOptions: { module: false, compress: { reduce_funcs: false }, format: { preamble: ";" } },
    sourcemap: true,
    // Wrapped here, because esbuild's own wrapper leaves "use strict" outside, where it would
    // spread to whatever script this one is joined to.
    banner: { js: '(()=>{"use strict";' },
    footer: { js: "})();" },
  },
]);
