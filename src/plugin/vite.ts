import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Plugin, UserConfig } from "vite";
import { noteClassicScripts } from "./for-vite/classic-scripts.js";
import { listImports } from "./for-vite/extra-file.js";
import { mayBeReactCompiler, optOutOfReactCompiler } from "./for-vite/react-compiler.js";
import { renderChunkWith } from "./for-vite/render-chunk.js";
import type { Setting } from "./for-vite/setting.js";
import { INLINE_WORKER, noteInlineWorker } from "./for-vite/source.js";
import { transformModule } from "./for-vite/transform.js";
import { markWrapper } from "./for-vite/wrapper.js";
import { MAY_MENTION } from "./inject/mentions.js";
import { dist, readManifest } from "./inject/own-package.js";
import { withSlashes } from "./inject/paths.js";

const VITEST_SETUP = withSlashes(join(dist, "cjs/plugin/vitest-setup.mjs"));

/** Each by its full name, or Vite leaves a dependency's `require` of it in the browser's code. */
const ENTRY_POINTS: string[] = Object.keys(readManifest().exports)
  .filter((subpath) => !/^\.\/(plugin|dist|package)/.test(subpath))
  .map((subpath) => `erm-polyfill${subpath.slice(1)}`);

/**
 * For Vite, Vitest, Rollup and Rolldown: loads the polyfill ahead of the code that uses the
 * feature. In Vite it also compiles `using`.
 * @example
 * import ermPolyfill from "erm-polyfill/plugin/vite";
 * export default { plugins: [ermPolyfill()] };
 */
const ermPolyfill = (): { name: string } => {
  const setting: Setting = { targets: new WeakMap(), classicScripts: new Set() };
  const transform: Exclude<Plugin["transform"], undefined | ((...args: never) => unknown)> = {
    // A build has only `using` to look for here, and each call into JavaScript slows it down.
    filter: { code: /using\s/ },
    handler(code, id, options) {
      return transformModule(this, { ...options, code, id }, setting);
    },
  };
  const plugin: Plugin = {
    name: "erm-polyfill",
    enforce: "post",
    transform,

    config(
      config: UserConfig & { test?: { setupFiles?: string | string[] } },
      { command },
    ): UserConfig {
      if (command === "serve") transform.filter = { code: MAY_MENTION };
      // Vitest leaves dependencies to Node, where no plugin sees them. What we return would be
      // added after the user's setup files, and ours must run first.
      const setupFiles = new Set([VITEST_SETUP, config.test?.setupFiles ?? []].flat());
      config.test = { ...config.test, setupFiles: [...setupFiles] };
      return {
        // A pre-bundled copy would be a second one, and would import itself.
        optimizeDeps: { exclude: ENTRY_POINTS },
        worker: { plugins: () => [ermPolyfill()] },
      };
    },

    configResolved({ root, command, esbuild, plugins }): void {
      setting.root = root;
      setting.keepNames = esbuild ? esbuild.keepNames : undefined;
      setting.hasEsbuildStep = plugins.some(({ name }) => name === "vite:esbuild-transpile");
      setting.isDevServer = command === "serve";
    },

    configureServer: (server): void => noteClassicScripts(server, setting.classicScripts),

    applyToEnvironment(environment) {
      const { plugins } = environment.getTopLevelConfig();
      // Vite warns of these hooks in a plugin that is returned here.
      const { config, configResolved, configureServer, ...forModules } = this;
      return plugins.some(mayBeReactCompiler) ? [forModules, optOutOfReactCompiler] : true;
    },

    options(options): void {
      setting.targets.set(this.environment ?? setting, options.transform?.target);
    },

    outputOptions: { order: "post", handler: markWrapper },

    // Before the plugins that lower or minify a chunk.
    renderChunk: { order: "pre", handler: renderChunkWith(setting) },

    // Before Vite writes its pages.
    generateBundle: { order: "pre", handler: (_, bundle): void => listImports(bundle) },

    load: {
      // Before Vite builds the worker.
      order: "pre",
      filter: { id: [/vitest-setup\.mjs/, INLINE_WORKER] },
      handler(id): string | undefined {
        noteInlineWorker(id);
        // Vite itself reads no file outside the project's root, where a workspace may have this
        // one.
        return id.split("?")[0] === VITEST_SETUP ? readFileSync(VITEST_SETUP, "utf8") : undefined;
      },
    },

    // For a dependency that cannot see our package, and for a Rollup that has no plugin to resolve
    // packages.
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
