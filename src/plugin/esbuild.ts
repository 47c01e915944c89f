import type { Plugin, PluginBuild } from "esbuild";
import { addCallToStdin } from "./for-esbuild/add-call.js";
import { loadScripts, NAME } from "./for-esbuild/load.js";
import { resolvePolyfill } from "./for-esbuild/resolve.js";

/**
 * For esbuild, tsup and Bun: loads the polyfill ahead of each module that uses the feature. List it
 * ahead of plugins that load scripts, or it does not see what they load.
 * @example
 * import ermPolyfill from "erm-polyfill/plugin/esbuild";
 * await esbuild.build({ entryPoints: ["main.ts"], bundle: true, plugins: [ermPolyfill()] });
 */
const ermPolyfill = (): { name: string; setup(build: unknown): void } =>
  ({
    name: NAME,
    setup(build: PluginBuild): void {
      addCallToStdin(build.initialOptions);
      resolvePolyfill(build);
      loadScripts(build);
    },
  }) satisfies Plugin;

export default ermPolyfill;
