import { spawn } from "node:child_process";
import { mkdtempSync, realpathSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { text } from "node:stream/consumers";
import { write } from "../../../scripts/lib/files.js";
import { bunBinary, hostModules, nodeBinary } from "../../../scripts/lib/hosts.js";

/** Each package manager: its command, what that runs, and the Node that it runs on. */
export const clients = {
  // The one that runs these tests.
  npm: { command: "npm", node: 20 },
  "npm 12": { command: "npm", program: `node ${hostModules}/npm-12/bin/npm-cli.js`, node: 26 },
  "Yarn 1": { command: "yarn", program: `node ${hostModules}/yarn-1/bin/yarn.js`, node: 20 },
  "Yarn 4": {
    command: "yarn",
    program: `node ${hostModules}/@yarnpkg/cli-dist/bin/yarn.js`,
    node: 22,
  },
  "pnpm 10": { command: "pnpm", program: `node ${hostModules}/pnpm/bin/pnpm.cjs`, node: 20 },
  "pnpm 12": { command: "pnpm", program: `${hostModules}/@pnpm/exe.linux-x64/pnpm`, node: 22 },
  Bun: { command: "bun", program: bunBinary("current"), node: 22 },
};

/**
 * A new app in `parent`. Its `shell` runs a script with this client, and gives all that is printed.
 */
export function createProject(parent, client, files = {}) {
  const { command, program, node } = clients[client];
  const cwd = realpathSync(mkdtempSync(join(parent, "app-")));
  const bin = mkdtempSync(join(parent, "bin-"));
  if (program)
    writeFileSync(join(bin, command), `#!/bin/sh\nexec ${program} "$@"`, { mode: 0o755 });
  for (const [path, contents] of Object.entries({
    "package.json": '{ "name": "app" }',
    ...files,
  })) {
    write(join(cwd, path), contents);
  }
  const hasTarball = Object.keys(files).some((path) => path.endsWith(".tgz"));
  const shell = (script, variables) => {
    const env = {
      // `npm run` hands its own settings down, and a user's shell has none of them.
      ...Object.fromEntries(Object.entries(process.env).filter(([key]) => !key.startsWith("npm_"))),
      // Yarn 4 would otherwise refuse to write a lock file.
      CI: undefined,
      NO_COLOR: "1",
      // An install from git would otherwise ask the registry about each of our 400 tools again.
      npm_config_prefer_offline: "true",
      // Yarn 1 would take a tarball from its cache, if an earlier run had one of the same name.
      ...(client === "Yarn 1" && hasTarball && { YARN_CACHE_FOLDER: join(bin, "cache") }),
      PATH: [bin, dirname(nodeBinary(node)), process.env.PATH].join(":"),
      ...variables,
    };
    return text(spawn("sh", ["-ec", `exec 2>&1\n${script}`], { cwd, env }).stdout);
  };
  return { cwd, shell };
}

/** A command that prints "disposed: false" if the package is installed whole. */
export const checkWith = (client) =>
  `${client === "Yarn 4" ? "yarn node" : "node"} -r erm-polyfill/auto -p '"disposed: " + new DisposableStack().disposed'`;
