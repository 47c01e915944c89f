// Generated module graphs on each bundler. Every route runs first, on Node 16, which has nothing.
// APPS and SEED in the environment make the run longer, or another.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { afterAll, expect, test } from "vitest";
import { write } from "../../../scripts/lib/files.js";
import { bunBinary, nodeBinary, requireHostTool as tool } from "../../../scripts/lib/hosts.js";
import { run } from "../support/consumer.js";
import { generateApps } from "../support/module-graphs.js";
import { createApp } from "../support/plugin-app.js";

const apps = generateApps(Number(process.env.SEED ?? 1), Number(process.env.APPS ?? 15));
const { app: root, plugin, remove } = createApp();
afterAll(remove);

const vite = (name) => (app, isOn) =>
  tool(name).build({
    root: app.cwd,
    configFile: false,
    logLevel: "error",
    plugins: [isOn && plugin("vite")()],
    build: {
      outDir: app.out,
      ssr: true,
      commonjsOptions: { include: /\.cjs$/ },
      rollupOptions: {
        input: app.input,
        treeshake: { moduleSideEffects: !app.dropsSideEffects },
        output: { manualChunks: app.chunkOf },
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
      plugins: [isOn && plugin("vite")(), tool("@rollup/plugin-commonjs")()],
    });
    await build.write({ dir: app.out, manualChunks: app.chunkOf });
  },

  "Vite 7": vite("vite-7"),
  "Vite 8": vite("vite"),
  webpack: withLoader("webpack"),
  Rspack: withLoader("@rspack/core"),
};

/** The runs of an app that fail. */
async function failuresOf(name, index, isOn) {
  const { files, entries, runs } = apps[index];
  const cwd = join(root, `graph${index}`);
  for (const [path, code] of Object.entries(files)) write(join(cwd, path), code);
  const input = Object.fromEntries(entries.map((entry) => [entry, join(cwd, `${entry}.js`)]));
  const out = join(cwd, `${name}-${isOn}`);
  await bundlers[name]({ ...apps[index], cwd, input, out }, isOn);
  return runs.flatMap(([entry, ...args]) => {
    const { stdout, stderr } = spawnSync(nodeBinary(16), [join(out, `${entry}.js`), ...args]);
    return `${stdout}` === "true\n" ? [] : `app ${index}, ${entry} ${args}: ${stdout}${stderr}`;
  });
}

const timeout = 60_000 + apps.length * 5000;

test.for(Object.keys(bundlers))("no route fails on %s", { timeout }, async (name) => {
  const failures = [];
  for (const index of apps.keys()) failures.push(...(await failuresOf(name, index, true)));
  expect(failures).toEqual([]);
  console.log(`${name}: ${apps.flatMap(({ runs }) => runs).length} runs of ${apps.length} apps`);
  // Without the plugin, the same apps fail.
  for (const index of [0, 1, 2]) failures.push(...(await failuresOf(name, index, false)));
  expect(failures).not.toEqual([]);
});
