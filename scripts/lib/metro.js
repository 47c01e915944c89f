import { execFileSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { join } from "node:path";
import { root, write } from "./files.js";
import { hostModules, nodeBinary } from "./hosts.js";

/** Where each release of React Native is installed, with its Metro and its Babel preset. */
export const reactNativeModules = {
  0.81: hostModules,
  0.89: join(root, "test/hosts/react-native/node_modules"),
};

/**
 * @typedef {object} MetroOptions
 * @property {"0.81" | "0.89"} [release] of React Native
 * @property {boolean} [dev] a development build
 * @property {boolean} [exports] false for Metro as it was before React Native 0.79
 * @property {string[]} [watch] folders outside the project that hold its modules
 */

/**
 * Bundles each entry with React Native's own Metro configuration, for Hermes, and returns the
 * bundles' paths. A Babel configuration in `project` counts, as it does in an app.
 * @type {(project: string, entries: string[], options?: MetroOptions) => string[]}
 */
export const metro = (project, entries, options = {}) => {
  const { release = "0.81", dev = false, exports = true, watch = [] } = options;
  const modules = reactNativeModules[release];
  const jobs = entries.map((entry) => ({ entry, out: join(project, `${randomUUID()}.bundle.js`) }));
  const script = join(project, `${randomUUID()}.cjs`);
  write(
    script,
    `const tool = require("node:module").createRequire(${JSON.stringify(`${modules}/`)});
    const { getDefaultConfig, mergeConfig } = tool("@react-native/metro-config");
    const config = mergeConfig(getDefaultConfig(__dirname), {
      watchFolders: ${JSON.stringify([project, ...watch, ...new Set([modules, hostModules])])},
      maxWorkers: 1,
      cacheStores: [],
      reporter: { update() {} },
      resolver: {
        useWatchman: false,
        unstable_enablePackageExports: ${exports},
        nodeModulesPaths: [${JSON.stringify(modules)}],
      },
      // These set up a phone's bridge, which a bare Hermes does not have.
      serializer: { getModulesRunBeforeMainModule: () => [], getPolyfills: () => [] },
    });
    (async () => {
      const server = await tool("metro").runMetro(config, { watch: false });
      for (const { entry, out } of ${JSON.stringify(jobs)}) {
        const { code } = await server.build({
          ...server.constructor.DEFAULT_BUNDLE_OPTIONS,
          entryFile: entry,
          platform: "ios",
          dev: ${dev},
          minify: false,
          unstable_transformProfile: "hermes-stable",
        });
        require("node:fs").writeFileSync(out, code);
      }
      await server.end();
    })();`,
  );
  execFileSync(nodeBinary(22), [script], { cwd: project, stdio: "pipe", encoding: "utf8" });
  return jobs.map(({ out }) => out);
};
