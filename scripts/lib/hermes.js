import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { hostModules } from "./hosts.js";
import { reactNativeModules } from "./metro.js";

/** Hermes 0.12, the newest that a package offers as a program. It runs the bundles of 0.81. */
export const oldHermes = join(hostModules, "hermes-engine-cli/linux64-bin/hermes");

/** Hermes V1, the engine of React Native 0.89. CONTRIBUTING.md says how to get it. */
export const hermesV1 = process.env.HERMES_V1;

/**
 * Compiles a bundle to bytecode for Hermes V1, as a release build does, and returns its path.
 * @type {(bundle: string) => string}
 */
export const compileForV1 = (bundle) => {
  const compiler = join(reactNativeModules["0.89"], "hermes-compiler/hermesc/linux64-bin/hermesc");
  const bytecode = `${bundle}.hbc`;
  execFileSync(compiler, ["-w", "-O", "-emit-binary", "-out", bytecode, bundle]);
  return bytecode;
};
