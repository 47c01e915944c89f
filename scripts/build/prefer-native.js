import { existsSync } from "node:fs";
import { resolve } from "node:path";

/**
 * An esbuild plugin for the React Native build: a `.native.ts` file stands in for its neighbour,
 * which only that file can still import.
 * @type {import("esbuild").Plugin}
 */
export const preferNative = {
  name: "prefer-native",
  setup({ onResolve }) {
    onResolve({ filter: /^\./ }, ({ path, importer, resolveDir }) => {
      const native = resolve(resolveDir, path).replace(/\.js$/, ".native.ts");
      const standsIn = native.endsWith(".native.ts") && native !== importer && existsSync(native);
      return standsIn ? { path: native } : undefined;
    });
  },
};
