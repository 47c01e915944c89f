import { defineConfig, type Options } from "tsup";
import { licenceNotices } from "./scripts/build/licence-notices.js";

// Private fields stay as they are. The source keeps to the syntax of Node 14, where the tests run
// it.
const shared: Options = {
  target: "es2022",
  silent: true,
  removeNodeProtocol: false,
  outExtension: () => ({ js: ".js" }),
};

export default defineConfig([
  // For bundlers: a file per module, so that `sideEffects` lets them drop whole files.
  {
    ...shared,
    entry: ["src/**/*.ts", "!src/plugin"],
    outDir: "dist/esm",
    format: "esm",
    bundle: false,
  },
  // The plugins' libraries are development dependencies, so they are bundled.
  {
    ...shared,
    entry: ["src/plugin/*.ts"],
    format: "cjs",
    splitting: true,
    // This has Rollup write the CommonJS, in which a default export is `module.exports`.
    treeshake: true,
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
