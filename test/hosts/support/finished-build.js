// Builds of a few files with the Vite plugin, by Vite, Rollup or Rolldown.
import { randomUUID } from "node:crypto";
import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { afterAll } from "vitest";
import { write } from "../../../scripts/lib/files.js";
import { hostModules, requireHostTool as tool } from "../../../scripts/lib/hosts.js";
import { node } from "./engines.js";
import { createApp } from "./plugin-app.js";

const { app, plugin, remove } = createApp();
afterAll(remove);
for (const name of ["vite", "rolldown"])
  symlinkSync(join(hostModules, name), join(app, "node_modules", name));

export { app, plugin };

export const isThere = '(typeof DisposableStack === "function")';
export const print = (...values) => `console.log(JSON.stringify([${values}]));`;
export const copiesIn = (code) =>
  Object.values(code).join().split("a disposer threw after").length - 1;

const vite =
  (name) =>
  ({ cwd, input, dir, plugins, target = "esnext", output, ...rest }) =>
    tool(name).build({
      root: cwd,
      configFile: false,
      logLevel: "error",
      plugins,
      ssr: { noExternal: true },
      build: {
        ssr: true,
        outDir: dir,
        target,
        sourcemap: output.sourcemap,
        rollupOptions: { input, output, ...rest },
      },
    });

export const bundlers = {
  "Vite 7": vite("vite-7"),
  "Vite 8": vite("vite"),
  async Rollup({ cwd, dir, plugins, target, output, ...rest }) {
    const resolve = tool("@rollup/plugin-node-resolve").nodeResolve();
    const build = await tool("rollup").rollup({ ...rest, plugins: [...plugins, resolve] });
    await build.write({ dir, ...output });
  },
  Rolldown: ({ dir, target, output, ...rest }) =>
    tool("rolldown").build({ ...rest, transform: { target }, output: { dir, ...output } }),
};

/** Builds main.js with the plugin, and returns the code by file, and a function that runs it. */
export async function build(
  name,
  files,
  { cwd = join(app, randomUUID()), output, ...options } = {},
) {
  for (const [path, code] of Object.entries(files)) write(join(cwd, path), code);
  const dir = join(cwd, randomUUID());
  await bundlers[name]({
    cwd,
    dir,
    input: join(cwd, "main.js"),
    plugins: [plugin("vite")()],
    output: { entryFileNames: "[name].js", chunkFileNames: "lazy/[name].js", ...output },
    ...options,
  });
  const paths = readdirSync(dir, { recursive: true }).filter((path) => /\.[cm]?js$/.test(path));
  return {
    code: Object.fromEntries(paths.map((path) => [path, readFileSync(join(dir, path), "utf8")])),
    dir,
    start: (entry = "main.js") => node(16)(join(dir, entry)),
  };
}
