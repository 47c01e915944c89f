import { createRequire } from "node:module";
import { join } from "node:path";
import { write } from "../../../scripts/lib/files.js";
import { hostModules } from "../../../scripts/lib/hosts.js";
import { folder } from "./consumer.js";

export const plugin = createRequire(`${folder}/`)("erm-polyfill/plugin/eslint");

export const compilerOptions = {
  strict: true,
  allowJs: true,
  target: "es2022",
  module: "nodenext",
  lib: ["esnext", "dom"],
  jsx: "react-jsx",
  skipLibCheck: true,
  typeRoots: [hostModules],
  types: ["types-node-22"],
};

export function createProject(name, files) {
  const project = join(folder, `lint-${name}`);
  write(join(project, "tsconfig.json"), JSON.stringify({ compilerOptions }));
  for (const [path, code] of Object.entries(files)) write(join(project, "src", path), code);
  return project;
}
