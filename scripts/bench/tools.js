// What the plugins add to the time of their tools.
import { join } from "node:path";
import { root } from "../lib/files.js";
import { hostModules, requireHostTool } from "../lib/hosts.js";
import { createCorpus } from "../lib/lint-corpus.js";
import { formatNumber, formatTable, print, publish } from "../lib/table.js";
import { folder, newFile, prepare } from "./processes.js";
import { formatRatios, median, RUNS } from "./statistics.js";

/**
 * A row for one job, which is timed in new processes with `isOn` and without, in turns.
 * @type {(name: string, job: string, runs?: number) => string[]}
 */
const timed = (name, job, runs = RUNS) => {
  const [without, withIt] = [false, true].map((isOn) =>
    prepare(
      "Node 20",
      `const tool = createRequire(${JSON.stringify(`${hostModules}/`)});
      const isOn = ${isOn};
      const plugins = (name) => (isOn ? [require("erm-polyfill/plugin/" + name)()] : []);
      const start = performance.now();
      ${job};
      console.log(performance.now() - start);`,
    ),
  );
  const pairs = Array.from({ length: runs }, () => [without(), withIt()]);
  const usual = median(pairs.map(([before]) => before));
  return [
    name,
    `${formatNumber(usual)} ms`,
    formatRatios(pairs.map(([before, after]) => after / before)),
  ];
};

/** A build of a second or so is noisy, and cheap to repeat. */
const SHORT_RUNS = 15;

const LIBRARIES = [
  "@sentry/browser/build/npm/esm/prod/index.js",
  "puppeteer-core/lib/esm/puppeteer/api/api.js",
  "rxjs/dist/esm/index.js",
  "svelte/src/compiler/index.js",
  "vue/dist/vue.runtime.esm-bundler.js",
  "fast-check/lib/fast-check.js",
];

export const build = () => {
  const lines = LIBRARIES.map(
    (name, index) => `export * as library${index} from "${join(hostModules, name)}";`,
  );
  const entry = JSON.stringify(newFile(lines.join("\n")));
  const out = JSON.stringify(join(folder, "out"));
  const esbuild = `{ entryPoints: [${entry}], outdir: ${out}, bundle: true, minify: true, sourcemap: true, format: "esm", logLevel: "error", external: ["node:*"] }`;
  const { metafile } = requireHostTool("esbuild").buildSync({
    entryPoints: [JSON.parse(entry)],
    absWorkingDir: folder,
    bundle: true,
    write: false,
    metafile: true,
    external: ["node:*"],
  });
  const modules = Object.keys(metafile.inputs)
    .filter((name) => name.endsWith("js"))
    .map((name) => join(folder, name));
  const rows = [
    timed(
      "esbuild",
      `await tool("esbuild").build({ ...${esbuild}, plugins: plugins("esbuild") })`,
      SHORT_RUNS,
    ),
    timed(
      "esbuild, with an idle plugin",
      `const idle = { name: "idle", setup: (build) => build.onLoad({ filter: /js$/ }, () => {}) };
      await tool("esbuild").build({ ...${esbuild}, plugins: isOn ? [idle] : [] })`,
      SHORT_RUNS,
    ),
    timed(
      "Vite",
      // From another root, the plugin would find a second copy of Vite, and load that too.
      `await tool("vite").build({ root: ${JSON.stringify(join(hostModules, ".."))}, configFile: false, logLevel: "error", plugins: plugins("vite"),
        build: { outDir: ${out}, sourcemap: true, lib: { entry: ${entry}, formats: ["es"], fileName: "out" } } })`,
      SHORT_RUNS,
    ),
    timed(
      "Rollup",
      `const bundle = await tool("rollup").rollup({ input: ${entry}, onwarn() {}, plugins: [...plugins("vite"),
        tool("@rollup/plugin-node-resolve").nodeResolve({ browser: true }), tool("@rollup/plugin-commonjs")()] });
      await bundle.write({ dir: ${out}, sourcemap: true })`,
    ),
    timed(
      "webpack",
      `const rules = isOn ? [{ test: /\\.[cm]?js$/, enforce: "post", loader: require.resolve("erm-polyfill/plugin/webpack") }] : [];
      const stats = await require("node:util").promisify(tool("webpack"))({ mode: "production", entry: ${entry}, externals: /^node:/,
        devtool: "source-map", output: { path: ${out}, library: { type: "commonjs2" } }, module: { rules } });
      if (stats.hasErrors()) throw new Error(stats.toString())`,
    ),
    timed(
      "Babel",
      `const options = { configFile: false, babelrc: false, compact: true, presets: [[tool("@babel/preset-env"), { targets: "safari 15" }]],
        plugins: isOn ? [require("erm-polyfill/plugin/babel")] : [] };
      for (const path of ${JSON.stringify(modules)}) tool("@babel/core").transformFileSync(path, options)`,
    ),
  ];
  publish(
    "build",
    formatTable([`${formatNumber(modules.length)} modules`, "Without the plugin", "With it"], rows),
  );
};

export const lint = () => {
  const project = join(folder, "corpus");
  createCorpus(project, "puppeteer-core");
  const job = `const { lint } = await import(${JSON.stringify(join(root, "scripts/lib/lint-corpus.js"))});
    const ours = isOn ? [require("erm-polyfill/plugin/eslint").configs.recommended] : [];
    await lint(${JSON.stringify(project)}, [...tool("typescript-eslint").configs.recommendedTypeChecked, ...ours])`;
  const rows = [timed("`recommendedTypeChecked`", job)];
  print("lint", formatTable(["Rules", "Without ours", "With it"], rows));
};
