// Each tool, set up for one of the judge's cases. It writes `<entry>.js` into `dir`, with a source
// map.
import { join } from "node:path";
import { promisify } from "node:util";
import { requireHostTool as tool } from "../../../../scripts/lib/hosts.js";
import { BANNER } from "./app.js";

const inputOf = ({ cwd, entries }, extension = "js") =>
  Object.fromEntries(entries.map((name) => [name, join(cwd, `${name}.${extension}`)]));

const externalOf = ({ hasExternal }) => (hasExternal ? ["pool"] : []);

const outputOf = ({ format }) => ({
  format,
  name: /iife|umd/.test(format) ? "App" : undefined,
  globals: { pool: "pool" },
  banner: BANNER,
  entryFileNames: "[name].js",
  chunkFileNames: "shared.js",
});

const vite = (name) => (build, plugin) => {
  const { cwd, dir, kind, format, target, isMinified } = build;
  const options = { external: externalOf(build), output: outputOf(build) };
  const ofKind = {
    page: { rollupOptions: { ...options, input: inputOf(build, "html") } },
    lib: {
      lib: { entry: inputOf(build), name: "App" },
      rollupOptions: { ...options, output: [options.output] },
    },
    server: { ssr: true, rollupOptions: { ...options, input: inputOf(build) } },
    worker: {
      rollupOptions: { input: join(cwd, "starter.js"), output: { entryFileNames: "[name].js" } },
    },
  };
  // The plugin gives each module its own helper for `using`, so the plain build does too. Alone,
  // Vite 8 would share one, and Vite 6 and 7 would make theirs global in most formats.
  const standIn = () => (plugin ? [] : [compiler("es2022")]);
  return tool(name).build({
    root: cwd,
    configFile: false,
    logLevel: "silent",
    plugins: [plugin?.("vite")(), standIn()],
    worker: { format, plugins: standIn, rollupOptions: options },
    build: {
      outDir: dir,
      sourcemap: true,
      minify: isMinified,
      modulePreload: { polyfill: false },
      ...(target !== "default" && { target }),
      ...ofKind[kind],
    },
  });
};

// What users of Rollup and Rolldown have for CSS, for `using`, and to minify.
const css = () => ({
  name: "css",
  transform(source, id) {
    if (!id.endsWith(".css")) return null;
    this.emitFile({ type: "asset", fileName: "style.css", source });
    return { code: "", map: { mappings: "" }, moduleType: "js" };
  },
});
const compiler = (target) => ({
  name: "compiler",
  transform: (code, id) =>
    id.endsWith(".js") ? tool("esbuild").transform(code, { target, sourcemap: true }) : null,
});
const minifier = {
  name: "minifier",
  renderChunk: (code) =>
    tool("terser").minify(code, { sourceMap: true, format: { comments: /==/ } }),
};

const rollupOptionsOf = (build) => ({
  input: inputOf(build),
  external: externalOf(build),
  preserveEntrySignatures: /page|worker/.test(build.kind) ? false : "strict",
  onwarn() {},
});

const rollup = (name) => async (build, plugin) => {
  const { dir, target, isMinified } = build;
  const bundle = await tool(name).rollup({
    ...rollupOptionsOf(build),
    plugins: [
      plugin?.("vite")(),
      css(),
      compiler(target === "default" ? "es2022" : target),
      isMinified && minifier,
    ],
  });
  await bundle.write({ ...outputOf(build), dir, sourcemap: true, compact: isMinified });
};

const rolldown = (build, plugin) =>
  tool("rolldown").build({
    ...rollupOptionsOf(build),
    platform: build.kind === "server" ? "node" : "browser",
    moduleTypes: { ".css": "js" },
    transform: build.target === "default" ? {} : { target: build.target },
    plugins: [plugin?.("vite")(), css(), build.target === "default" && compiler("es2022")],
    output: { ...outputOf(build), dir: build.dir, sourcemap: true, minify: build.isMinified },
  });

const esbuild = (build, plugin) =>
  tool("esbuild").build({
    entryPoints: inputOf(build),
    outdir: build.dir,
    bundle: true,
    platform: build.kind === "server" ? "node" : "browser",
    format: build.format === "es" ? "esm" : build.format,
    splitting: build.format === "es",
    chunkNames: "shared-[hash]",
    globalName: "App",
    external: externalOf(build),
    target: build.target === "default" ? "es2022" : build.target,
    minify: build.isMinified,
    banner: { js: BANNER },
    sourcemap: true,
    logLevel: "silent",
    plugins: plugin ? [plugin("esbuild")()] : [],
  });

async function webpack(build, plugin) {
  const { cwd, dir, kind, format, target, isMinified } = build;
  const type = { es: "module", cjs: "commonjs2", iife: "var" }[format] ?? format;
  const lowering = join(import.meta.dirname, "../../fixtures/lowering-loader.cjs");
  const stats = await promisify(tool("webpack"))({
    mode: "production",
    context: cwd,
    entry: inputOf(build),
    target: [kind === "server" ? "node" : "web", target === "default" ? "es2022" : target],
    externals: externalOf(build),
    devtool: "source-map",
    experiments: { outputModule: format === "es" },
    optimization: { minimize: isMinified },
    output: {
      path: dir,
      filename: "[name].js",
      publicPath: "",
      chunkFormat: format === "es" ? "module" : undefined,
      globalObject: "globalThis",
      library: { type, name: /iife|umd/.test(format) ? "App" : undefined },
    },
    module: {
      rules: [
        { test: /\.css$/, type: "asset/resource", sideEffects: true },
        { test: /\.js$/, exclude: /node_modules/, loader: lowering },
        plugin && { test: /\.js$/, enforce: "post", loader: "erm-polyfill/plugin/webpack" },
      ],
    },
    plugins: [new (tool("webpack").BannerPlugin)({ banner: BANNER, raw: true })],
  });
  if (stats.hasErrors()) throw new Error(stats.toString());
}

export const builders = {
  "Vite 6": vite("vite-6"),
  "Vite 7": vite("vite-7"),
  "Vite 8": vite("vite"),
  "Rollup 4": rollup("rollup"),
  "Rollup 5": rollup("rollup-5"),
  Rolldown: rolldown,
  esbuild,
  webpack,
};
