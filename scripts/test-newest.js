// npm run test:newest [-- filter ...]: runs the plugins' tests on the newest versions of the tools.
// It works in a copy of the checkout, so the locks and node_modules stay as they are.
import { execFileSync } from "node:child_process";
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { readJson, write } from "./lib/files.js";
import { copyWorkingTree } from "./lib/working-tree.js";

/** The tools that our plugins run in, which may move to a new major version. */
const TOOLS = [
  ...["vite", "@voidzero-dev/vite-plus-core", "esbuild", "webpack", "@rspack/core", "eslint"],
  ...["@rsbuild/core", "next", "nuxt", "astro", "@sveltejs/kit", "vitest", "typescript-eslint"],
];

/** Older majors of those tools, and Rollup's newest, which are installed under other names. */
const ALIASES = /^(vite|rollup|eslint)-\d+$/;

/** Angular's packages must match each other. The lint rule's tests count lines in the others. */
const PINNED = /^(@angular\/.*|puppeteer-core|@evolu\/common|@trpc\/server)$/;

/** @type {(name: string, version: string) => string} */
const newestOf = (name, version) => {
  if (TOOLS.includes(name)) return "latest";
  if (ALIASES.test(name)) return version.replace(/@(?=\d)/, "@^");
  // Any other alias is there for its exact version, as an old runtime is.
  return version.startsWith("npm:") || PINNED.test(name) ? version : `^${version}`;
};

/** @type {(folder: string) => void} */
const unlock = (folder) => {
  const manifest = readJson(join(folder, "package.json"));
  for (const [name, version] of Object.entries(manifest.devDependencies)) {
    manifest.devDependencies[name] = newestOf(name, version);
  }
  write(join(folder, "package.json"), JSON.stringify(manifest));
  rmSync(join(folder, "package-lock.json"));
};

/** @type {(folder: string) => void} */
const printVersions = (folder) => {
  for (const name of Object.keys(readJson(join(folder, "package.json")).devDependencies)) {
    console.log(name, readJson(join(folder, "node_modules", name, "package.json")).version);
  }
};

/** @type {(args: string[], cwd: string, PATH?: string) => void} */
const npm = (args, cwd, PATH = process.env.PATH) => {
  execFileSync("npm", args, { cwd, env: { ...process.env, PATH }, stdio: "inherit" });
};

const copy = realpathSync(mkdtempSync(join(tmpdir(), "erm-newest-")));
try {
  copyWorkingTree(copy);
  // The root keeps its lock, so that the package is built as it is for a release.
  npm(["ci", "--no-audit", "--ignore-scripts"], copy);
  const hosts = join(copy, "test/hosts");
  const withNode22 = join(hosts, "node_modules/node-22/bin") + delimiter + process.env.PATH;
  for (const name of ["", "frameworks", "react-native"]) {
    const folder = join(hosts, name);
    unlock(folder);
    npm(["install", "--no-audit", "--loglevel=error"], folder, name ? withNode22 : undefined);
    printVersions(folder);
  }
  const filters = process.argv.slice(2);
  const suites = filters.length ? filters : ["plugins/", "frameworks/", "lint/"];
  npm(["run", "test:hosts", "--", ...suites], copy);
} finally {
  rmSync(copy, { recursive: true, force: true });
}
