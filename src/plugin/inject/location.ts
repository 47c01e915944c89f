import { existsSync, readFileSync, realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, isAbsolute, join, relative, sep } from "node:path";

/** The plugins are built to dist/cjs/plugin. */
export const dist: string = join(__dirname, "../..");

/** Our own package.json. */
export const readManifest = (): { name: string; version: string; exports: object } =>
  JSON.parse(readFileSync(join(dist, "../package.json"), "utf8"));

export const AUTO = "erm-polyfill/auto";
export const ENSURE = "erm-polyfill/auto/ensure";

/** Which of our builds a tool gets when it resolves the package by name. */
export type Build = "esm" | "cjs" | "native";

export const pathOfEnsure = (build: Build): string => join(dist, build, "auto-ensure.js");

export const withSlashes = (path: string): string => path.split(sep).join("/");

/** The nearest `name` in a folder or those around it. */
export const findUp = (start: string, name: string): string | undefined => {
  for (let folder = start; ; folder = dirname(folder)) {
    if (existsSync(join(folder, name))) return join(folder, name);
    if (folder === dirname(folder)) return undefined;
  }
};

/** The polyfill must not import itself. Nor may core-js, which Babel can make it import. */
export const isPolyfill = (file: string): boolean =>
  withSlashes(file).startsWith(`${withSlashes(dist)}/`) ||
  /[\\/]node_modules[\\/](erm-polyfill|core-js(-pure)?)[\\/]/.test(file);

/** Whether the package's name leads from a folder to this copy. In pnpm's layout it may not. */
export const isReachableFrom = (folder: string): boolean => {
  try {
    // Only Yarn PnP is asked through `require`, which also looks in NODE_PATH, as no bundler does.
    const found = process.versions.pnp
      ? join(createRequire(folder + sep).resolve("erm-polyfill/package.json"), "../dist")
      : findUp(folder, "node_modules/erm-polyfill/dist");
    return !!found && realpathSync(found) === realpathSync(dist);
  } catch {
    return false;
  }
};

/** How a file imports the polyfill: by name if it can, so that the polyfill can stay external. */
export const specifierFor = (file: string, build: Build): string => {
  if (!isAbsolute(file) || isReachableFrom(dirname(file))) return ENSURE;
  const path = relative(dirname(file), pathOfEnsure(build));
  return withSlashes(isAbsolute(path) ? path : `./${path}`);
};

/** Whether Node would take the file for an ES module. */
export const isModuleByName = (file: string): boolean => {
  if (/\.[cm][jt]s$/.test(file)) return /\.m[jt]s$/.test(file);
  const manifest = isAbsolute(file) && findUp(dirname(file), "package.json");
  return !!manifest && /"type"\s*:\s*"module"/.test(readFileSync(manifest, "utf8"));
};
