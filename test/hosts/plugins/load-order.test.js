// Generated module graphs on each bundler. Every route runs first, on Node 16, which has nothing.
// Each app is also built without the plugin, and must print the same as it then does on Node 26,
// which has everything. APPS and SEED in the environment make the run longer, or another.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { afterAll, expect, test } from "vitest";
import { write } from "../../../scripts/lib/files.js";
import { bunBinary, nodeBinary, requireHostTool as tool } from "../../../scripts/lib/hosts.js";
import { run } from "../support/consumer.js";
import { generateApps } from "../support/module-graphs.js";
import { createApp } from "../support/plugin-app.js";

const apps = generateApps(Number(process.env.SEED ?? 1), Number(process.env.APPS ?? 24));
const { app: root, plugin, remove } = createApp();
afterAll(remove);

function rollupChunks({ form, files, cwd, chunkOf }) {
  if (form !== "lists") {
    return { manualChunks: chunkOf, onlyExplicitManualChunks: form.startsWith("explicit") };
  }
  const paths = Object.keys(files)
    .filter((path) => path.endsWith("js"))
    .map((path) => join(cwd, path));
  const listOf = (name) => [name, paths.filter((path) => chunkOf(path) === name)];
  return { manualChunks: Object.fromEntries(["left", "right"].map(listOf)) };
}

function rolldownChunks({ form, chunkOf }) {
  if (form === "function") return { manualChunks: chunkOf };
  const groups = form.endsWith("function")
    ? [{ name: chunkOf, debugName: "all" }]
    : ["left", "right"].map((name, priority) => ({
        name,
        priority,
        test: (id) => chunkOf(id) === name,
      }));
  const includeDependenciesRecursively = !form.startsWith("explicit");
  return {
    [form === "lists" ? "advancedChunks" : "codeSplitting"]: {
      groups,
      includeDependenciesRecursively,
    },
  };
}

const vite = (name, chunksOf) => (app, isOn) =>
  tool(name).build({
    root: app.cwd,
    configFile: false,
    logLevel: "silent",
    plugins: [isOn && plugin("vite")()],
    build: {
      outDir: app.out,
      ssr: true,
      target: app.isLowered ? "es2017" : "es2022",
      commonjsOptions: { include: /\.cjs$/ },
      rollupOptions: {
        input: app.input,
        treeshake: { moduleSideEffects: !app.dropsSideEffects },
        output: chunksOf(app),
      },
    },
    ssr: { noExternal: true },
  });

const withLoader = (name) => async (app, isOn) => {
  const loader = { test: /\.c?js$/, enforce: "post", loader: "erm-polyfill/plugin/webpack" };
  const group = (name) => ({
    name,
    test: ({ resource }) => !!resource && app.chunkOf(resource) === name,
    enforce: true,
  });
  const stats = await promisify(tool(name))({
    mode: "production",
    context: app.cwd,
    entry: app.input,
    target: "node16",
    output: { path: app.out },
    optimization: {
      minimize: false,
      splitChunks: {
        chunks: "all",
        minSize: 0,
        cacheGroups: { left: group("left"), right: group("right") },
      },
    },
    module: { rules: [isOn && loader, app.dropsSideEffects && { sideEffects: false }] },
  });
  if (stats.hasErrors()) throw new Error(stats.toString());
  write(join(app.out, "package.json"), "{}");
};

const bundlers = {
  esbuild: (app, isOn) =>
    tool("esbuild").build({
      entryPoints: app.input,
      outdir: app.out,
      bundle: true,
      splitting: true,
      minify: app.dropsSideEffects,
      format: "esm",
      plugins: isOn ? [plugin("esbuild")()] : [],
    }),

  Bun(app, isOn) {
    const options = { entrypoints: Object.values(app.input), outdir: app.out, splitting: true };
    const plugins = isOn ? '[require("erm-polyfill/plugin/esbuild")()]' : "[]";
    const program = `await Bun.build({ ...${JSON.stringify(options)}, plugins: ${plugins} })`;
    run(bunBinary("current"), ["--no-install", "-e", program], { cwd: app.cwd });
  },

  async Rollup(app, isOn) {
    const build = await tool("rollup").rollup({
      input: app.input,
      treeshake: { moduleSideEffects: !app.dropsSideEffects },
      plugins: [
        isOn && plugin("vite")(),
        tool("@rollup/plugin-node-resolve").nodeResolve(),
        tool("@rollup/plugin-commonjs")(),
      ],
      onwarn() {},
    });
    return build.write({ dir: app.out, ...rollupChunks(app) });
  },

  "Vite 7": vite("vite-7", rollupChunks),
  "Vite 8": vite("vite", rolldownChunks),
  webpack: withLoader("webpack"),
  Rspack: withLoader("@rspack/core"),
};

/**
 * A chunk's name and modules, and the chunks that it loads at once and later. Hashes are left out.
 */
const shapeOf = ({ fileName, moduleIds, imports, dynamicImports }) =>
  JSON.stringify([fileName, moduleIds, imports, dynamicImports]).replace(/-[\w-]{8}\.js/g, "");

/**
 * Builds an app. Returns its chunks, and a function that gives what one of its runs prints on a
 * Node.
 */
async function build(name, index, isOn) {
  const { files, entries } = apps[index];
  const cwd = join(root, `graph${index}`);
  for (const [path, code] of Object.entries(files)) write(join(cwd, path), code);
  const input = Object.fromEntries(entries.map((entry) => [entry, join(cwd, `${entry}.js`)]));
  const out = join(cwd, `${name}-${isOn}`);
  const result = await bundlers[name]({ ...apps[index], cwd, input, out }, isOn);
  const print = (version, [entry, ...args]) => {
    const path = join(out, `${entry}.js`);
    // The environment is empty, because NODE_EXTRA_CA_CERTS would slow each start of Node 16.
    const { stdout, stderr } = spawnSync(nodeBinary(version), [path, ...args], { env: {} });
    return `${stdout}${/^\w*Error.*/m.exec(stderr) ?? ""}`;
  };
  return { print, chunks: /Rollup|Vite/.test(name) ? result.output.map(shapeOf).sort() : [] };
}

const sortedWords = (text) => text.split(/\s+/).sort().join();

const timeout = 60_000 + apps.length * 5000;

test.for(Object.keys(bundlers))("no route fails on %s", { timeout }, async (name) => {
  const failures = [];
  let [compared, isPolyfillNeeded] = [0, false];
  for (const [index, { runs, form }] of apps.entries()) {
    const [without, withPlugin] = [await build(name, index, false), await build(name, index, true)];
    expect(withPlugin.chunks, `app ${index}`).toEqual(without.chunks);
    for (const each of runs) {
      const expected = without.print(26, each);
      // The app's own chunks may be in a cycle.
      if (!expected.startsWith("true")) continue;
      compared++;
      isPolyfillNeeded ||= without.print(16, each) !== expected;
      const printed = withPlugin.print(16, each);
      // Bun does not keep the order of shared chunks, and one more chunk can change it. The manual
      // says so.
      const isReordered = name === "Bun" && sortedWords(printed) === sortedWords(expected);
      if (printed !== expected && !isReordered)
        failures.push(`app ${index} (${form}), ${each}: ${printed} for ${expected}`);
    }
  }
  expect(failures).toEqual([]);
  const total = apps.flatMap(({ runs }) => runs).length;
  console.log(`${name}: ${compared} of ${total} runs of ${apps.length} apps`);
  expect([isPolyfillNeeded, compared > total * 0.6]).toEqual([true, true]);
});
