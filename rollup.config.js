// Joins the modules of dist/esm into CommonJS files, for Node and for React Native.
import { existsSync } from "node:fs";
import { join, relative } from "node:path";
import { readJson } from "./scripts/lib/files.js";

// package.json's `exports` is the one list of entry points.
const names = Object.values(readJson("package.json").exports).flatMap(
  ({ module }) => module?.match(/esm\/(.*)\.js/)[1] ?? [],
);

/** In the React Native build, a `.native` file stands in for its neighbour. */
const preferNative = {
  name: "prefer-native",
  resolveId(source, importer) {
    const native = importer && join(importer, "..", source.replace(/\.js$/, ".native.js"));
    return native && existsSync(native) ? native : null;
  },
};

// Each file costs time at start-up, so the polyfill is one file, which the entry points share.
// The ponyfill stays out of it: it picks its classes when it is first imported.
const manualChunks = (id, { getModuleInfo }) =>
  getModuleInfo(id).isEntry || /^toolkit|ponyfill/.test(relative("dist/esm", id))
    ? null
    : "polyfill";

/** A warning fails the build, as an error whose message Rollup prints even with `--silent`. */
const failOnWarning = {
  name: "fail-on-warning",
  onLog(level, log) {
    if (level === "warn") this.error(log);
  },
};

const commonJs = (entries, dir, plugins = []) => ({
  input: Object.fromEntries(entries.map((name) => [name, `dist/esm/${name}.js`])),
  external: /^node:/,
  plugins: [...plugins, failOnWarning],
  output: { dir, format: "cjs", manualChunks, hoistTransitiveImports: false },
});

const sharing = names.filter((name) => name !== "auto-symbols");

export default [
  commonJs(sharing, "dist/cjs"),
  commonJs(sharing, "dist/native", [preferNative]),
  // This entry point has no class, so it needs to share nothing.
  {
    input: "dist/esm/auto-symbols.js",
    plugins: [failOnWarning],
    output: { dir: "dist/cjs", format: "cjs" },
  },
];
