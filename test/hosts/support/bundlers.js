import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { promisify } from "node:util";
import { requireHostTool as tool } from "../../../scripts/lib/hosts.js";
import { bundle, file, folder } from "./consumer.js";

/** Each makes a production build of an entry file, and returns its code. */
export const bundlers = {
  esbuild: async (entry) => bundle(entry, { minify: true }),

  async Rollup(input) {
    const build = await tool("rollup").rollup({
      input,
      plugins: [tool("@rollup/plugin-node-resolve").nodeResolve()],
    });
    return (await build.generate({ format: "iife" })).output[0].code;
  },

  async Vite(input) {
    const build = { write: false, modulePreload: false, rollupOptions: { input } };
    return (await tool("vite").build({ root: folder, configFile: false, logLevel: "error", build }))
      .output[0].code;
  },

  async webpack(entry) {
    const path = file("");
    const output = { path: folder, filename: basename(path) };
    const stats = await promisify(tool("webpack"))({
      mode: "production",
      context: folder,
      entry,
      output,
    });
    if (stats.hasErrors()) throw new Error(stats.toString());
    return readFileSync(path, "utf8");
  },
};
