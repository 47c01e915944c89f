import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Plugin, UserConfig } from "vite";
import { noteClassicScripts } from "./for-vite/classic-scripts.js";
import { type Output, OwnChunk } from "./for-vite/own-chunk.js";
import { mayBeReactCompiler, optOutOfReactCompiler } from "./for-vite/react-compiler.js";
import { type Setting, transformModule } from "./for-vite/transform.js";
import { dist, readManifest, withSlashes } from "./inject/location.js";
import { MAY_MENTION } from "./inject/mentions.js";

const VITEST_SETUP = withSlashes(join(dist, "cjs/plugin/vitest-setup.mjs"));

/** Each by its full name, or Vite leaves a dependency's `require` of it in the browser's code. */
const ENTRY_POINTS: string[] = Object.keys(readManifest().exports)
  .filter((subpath) => !/^\.\/(plugin|dist|package)/.test(subpath))
  .map((subpath) => `erm-polyfill${subpath.slice(1)}`);

/**
 * For Vite, Vitest and Rollup: loads the polyfill ahead of each module that uses the feature. In
 * Vite it also compiles `using`.
 * @example
 * import ermPolyfill from "erm-polyfill/plugin/vite";
 * export default { plugins: [ermPolyfill()] };
 */
const ermPolyfill = (): { name: string } => {
  const setting: Setting = { classicScripts: new Set() };
  // Vite's environments share the plugin, and may be built at the same time.
  const chunks = new WeakMap<object, OwnChunk>();
  const chunkOf = (context: object): OwnChunk => {
    const key = (context as { environment?: object }).environment ?? setting;
    if (!chunks.has(key)) chunks.set(key, new OwnChunk());
    return chunks.get(key) as OwnChunk;
  };
  const transform: Exclude<Plugin["transform"], undefined | ((...args: never) => unknown)> = {
    // After the compilers of TypeScript, Vue and Svelte. This is Rollup's way to say so.
    order: "post",
    filter: { code: MAY_MENTION },
    handler(code, id, options) {
      return transformModule(this, { code, id, isSsr: !!options?.ssr }, setting);
    },
  };
  const plugin: Plugin = {
    name: "erm-polyfill",
    enforce: "post",
    transform,

    config(config: UserConfig & { test?: { setupFiles?: string | string[] } }): UserConfig {
      // In Vite that would be too late, after its own reading of the imports.
      transform.order = undefined;
      // Vitest leaves dependencies to Node, where no plugin sees them. What we return would be added
      // after the user's setup files, and ours must run first.
      const setupFiles = new Set([VITEST_SETUP, config.test?.setupFiles ?? []].flat());
      config.test = { ...config.test, setupFiles: [...setupFiles] };
      return {
        // A pre-bundled copy would be a second one, and would import itself.
        optimizeDeps: { exclude: ENTRY_POINTS },
        worker: { plugins: () => [ermPolyfill()] },
      };
    },

    configResolved({ root, command, esbuild }): void {
      setting.root = root;
      setting.keepNames = esbuild ? esbuild.keepNames : undefined;
      setting.isDevServer = command === "serve";
    },

    configureServer: (server): void => noteClassicScripts(server, setting.classicScripts),

    applyToEnvironment(environment) {
      const { plugins } = environment.getTopLevelConfig();
      // Vite warns of these hooks in a plugin that is returned here.
      const { config, configResolved, configureServer, ...forModules } = this;
      return plugins.some(mayBeReactCompiler) ? [forModules, optOutOfReactCompiler] : true;
    },

    buildEnd(): void {
      if (!setting.isDevServer) chunkOf(this).survey(this);
    },

    outputOptions: {
      order: "post",
      handler(output) {
        return chunkOf(this).addTo(output as Output) as typeof output;
      },
    },

    renderStart(output): Promise<void> {
      return chunkOf(this).addToLists(output as Output, this);
    },

    // Vite itself reads no file outside the project's root, where a workspace may have put this one.
    load: {
      filter: { id: /vitest-setup\.mjs/ },
      handler: (id) =>
        id.split("?")[0] === VITEST_SETUP ? readFileSync(VITEST_SETUP, "utf8") : undefined,
    },

    // For a Rollup that has no plugin to resolve packages.
    resolveId: {
      order: "post",
      filter: { id: /^erm-polyfill\/auto(\/ensure)?$/ },
      handler(id: string): string | undefined {
        const [, name] = /^erm-polyfill\/(auto(?:\/ensure)?)$/.exec(id) ?? [];
        return name && join(dist, "esm", `${name.replace("/", "-")}.js`);
      },
    },
  };
  return plugin;
};

export default ermPolyfill;
