// How a file of the app can import the polyfill.
import { realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, isAbsolute, join, relative, sep } from "node:path";
import { type Build, dist, ENSURE, pathOfEnsure } from "./own-package.js";
import { findUp, withSlashes } from "./paths.js";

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
