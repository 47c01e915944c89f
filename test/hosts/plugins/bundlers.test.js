// Each bundler builds the same app, which runs on Node 16, a host without the feature.
import { randomUUID } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { afterAll, describe, expect, test } from "vitest";
import { root, write } from "../../../scripts/lib/files.js";
import { nodeBinary, requireHostTool as tool } from "../../../scripts/lib/hosts.js";
import { run } from "../support/consumer.js";
import { recipe } from "../support/docs.js";
import { node } from "../support/engines.js";
import { createApp, entries } from "../support/plugin-app.js";

const thrower =
  '"use strict"; export const fail = () => { throw new Error(typeof Symbol.dispose); }; fail();';
const { app, plugin, remove } = createApp({
  "webpack.config.js": recipe("webpack.config.js"),
  "thrower.js": thrower,
  "unsplit.js": 'import "erm-polyfill/auto"; import "./esm.js"; import "./cjs.js";',
  "all.js": 'import "erm-polyfill/auto"; import "./esm.js"; import "./cjs.js"; import "./main.js";',
});
afterAll(remove);

const manualChunks = (id) => (id.endsWith("conn.js") ? "shared" : undefined);

const withLoader = (bundler) => async (entry, path, isOn) => {
  const config = isOn ? (await import(join(app, "webpack.config.js"))).default : {};
  // The loader that a user has for `using`.
  const lowering = {
    test: /using\.js$/,
    loader: join(import.meta.dirname, "../fixtures/lowering-loader.cjs"),
  };
  const stats = await promisify(bundler)({
    mode: "production",
    optimization: { minimize: false },
    context: app,
    entry,
    target: "node16",
    devtool: "source-map",
    output: { path, filename: "entry.js" },
    module: { rules: [lowering, ...(config.module?.rules ?? [])] },
  });
  if (stats.hasErrors()) throw new Error(stats.toString());
  write(join(path, "package.json"), "{}");
};

/** Each builds `entry` to entry.js in `out`, with source maps, and with or without the plugin. */
const bundlers = {
  esbuild: (entry, outdir, isOn) =>
    tool("esbuild").build({
      entryPoints: { entry },
      outdir,
      bundle: true,
      splitting: true,
      format: "esm",
      target: "es2020",
      sourcemap: true,
      plugins: isOn ? [plugin("esbuild")()] : [],
    }),

  tsup: async (entry, outDir, isOn) =>
    (await import(join(root, "node_modules/tsup/dist/index.js"))).build({
      config: false,
      silent: true,
      entry: { entry },
      outDir,
      // Two builds at once, which share their plugins.
      format: ["esm", "cjs"],
      outExtension: ({ format }) => ({ js: format === "esm" ? ".js" : ".cjs" }),
      noExternal: [/./],
      platform: "browser",
      target: "es2020",
      sourcemap: true,
      esbuildPlugins: [...(isOn ? [plugin("esbuild")()] : []), { name: "other", setup() {} }],
    }),

  async Rollup(input, dir, isOn) {
    const lowering = {
      name: "lowering",
      transform: (code, id) =>
        id.endsWith("using.js")
          ? tool("esbuild").transform(code, { target: "es2020", sourcemap: true })
          : null,
    };
    const build = await tool("rollup").rollup({
      input,
      plugins: [
        isOn && plugin("vite")(),
        tool("@rollup/plugin-node-resolve").nodeResolve(),
        lowering,
        tool("@rollup/plugin-commonjs")(),
      ],
    });
    await build.write({ dir, entryFileNames: "entry.js", manualChunks, sourcemap: true });
  },

  Vite: (input, outDir, isOn) =>
    tool("vite").build({
      root: app,
      configFile: false,
      logLevel: "error",
      plugins: [isOn && plugin("vite")()],
      build: {
        outDir,
        lib: { entry: input, formats: ["es"] },
        target: "es2020",
        sourcemap: true,
        minify: false,
        rollupOptions: { output: { entryFileNames: "entry.js", manualChunks } },
      },
    }),

  webpack: withLoader(tool("webpack")),
  Rspack: withLoader(tool("@rspack/core").rspack),
};

describe.each(Object.keys(bundlers))("%s", (name) => {
  async function build(entry, isOn) {
    const out = join(app, randomUUID());
    await bundlers[name](join(app, `${entry}.js`), out, isOn);
    const scripts = readdirSync(out, { recursive: true }).filter((path) => path.endsWith(".js"));
    return {
      path: join(out, "entry.js"),
      code: scripts.map((path) => readFileSync(join(out, path), "utf8")).join(),
    };
  }

  test.each(entries)("%s.js fails without the plugin, and works with it", async (entry) => {
    expect(node(16)((await build(entry, false)).path)).toBe(false);
    expect(node(16)((await build(entry, true)).path)).toBe(true);
  });

  test("an app that never mentions the feature gets no byte", async () => {
    expect((await build("plain", true)).code).toBe((await build("plain", false)).code);
  });

  test("the polyfill is in a bundle once", async () => {
    // Vite and Rollup leave the app's own import where it is, and there a shared chunk runs before
    // it.
    const entry = /Vite|Rollup/.test(name) ? "unsplit" : "all";
    expect((await build(entry, true)).code.match(/a disposer threw after/g)).toHaveLength(1);
  });

  test("the source map is right on the line that has the import", async () => {
    const { path } = await build("thrower", true);
    expect(() => run(nodeBinary(16), ["--enable-source-maps", path])).toThrow(
      new RegExp(`Error: symbol\\s+at .*thrower\\.js:1:${thrower.indexOf("new Error") + 1}\\b`),
    );
  });
});
