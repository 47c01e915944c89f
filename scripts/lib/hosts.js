import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { root } from "./files.js";

/** The heavy runtimes, tools and peers, which are kept out of the root's dependencies. */
export const hostModules = join(root, "test/hosts/node_modules");
if (!existsSync(hostModules)) throw new Error("This needs `npm ci --prefix test/hosts` first.");

export const requireHostTool = createRequire(join(root, "test/hosts/package.json"));

/** @type {(version: string | number) => string} */
export const nodeBinary = (version) => join(hostModules, `node-${version}/bin/node`);

/** @type {(version: string) => string} */
export const bunBinary = (version) => join(hostModules, `bun-${version}/bin/bun`);
