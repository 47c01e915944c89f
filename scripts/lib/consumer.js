import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, realpathSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { root, write } from "./files.js";
import { hostModules } from "./hosts.js";

/**
 * A new project outside the checkout that has installed the packed package (built afresh by
 * `npm pack`), and can see the named packages of test/hosts.
 * @type {(peers?: string[]) => { folder: string, tarball: string, remove: () => void }}
 */
export const createConsumer = (peers = []) => {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "erm-consumer-")));
  execFileSync("npm", ["pack", "--silent", "--pack-destination", folder], { cwd: root });
  const tarball = join(folder, readdirSync(folder)[0]);
  write(join(folder, "package.json"), '{ "private": true, "type": "module" }\n');
  execFileSync("npm", ["install", "--silent", "--offline", tarball], { cwd: folder });
  for (const peer of peers) {
    const link = join(folder, "node_modules", peer);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(join(hostModules, peer), link);
  }
  return { folder, tarball, remove: () => rmSync(folder, { recursive: true, force: true }) };
};
