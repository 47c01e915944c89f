import type { ImportKind, PluginBuild, ResolveResult } from "esbuild";
import { dist, ENSURE, pathOfEnsure } from "../inject/own-package.js";
import { isReachableFrom } from "../inject/specifier.js";

/** Bun takes esbuild's plugins, with a part of their interface. */
export const isBun = (build: PluginBuild): boolean => "config" in build;

/**
 * What esbuild makes of the polyfill's name, with this build's conditions, externals and plugins.
 */
export const resolveFromPackage = (build: PluginBuild, kind: ImportKind): Promise<ResolveResult> =>
  build.resolve(ENSURE, { kind, resolveDir: dist });

/**
 * For the modules that cannot find the package: virtual ones, and dependencies in pnpm's layout.
 */
export const resolvePolyfill = (build: PluginBuild): void =>
  build.onResolve({ filter: /^erm-polyfill\/auto\/ensure$/ }, ({ kind, resolveDir }) => {
    if (resolveDir === dist || (resolveDir && isReachableFrom(resolveDir))) return undefined;
    return isBun(build) ? { path: pathOfEnsure("esm") } : resolveFromPackage(build, kind);
  });
