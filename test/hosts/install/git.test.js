// Each package manager's line from the manual, against a git server on this machine.
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { recipe } from "../support/docs.js";
import { checkWith, createProject } from "./clients.js";
import { serveRepository } from "./git-server.js";

const folder = mkdtempSync(join(tmpdir(), "erm-git-"));
const { env, close } = await serveRepository(folder);
afterAll(() => {
  close();
  rmSync(folder, { recursive: true, force: true });
});

const lines = recipe("install.sh").split("\n");
const lineUnder = (heading) => lines[lines.indexOf(`# ${heading}`) + 1];

test.each([
  ["npm", "npm"],
  ["npm 12", "npm"],
  ["Yarn 1", "Yarn 1"],
  ["Yarn 4", "Yarn 4"],
  ["pnpm 10", "pnpm"],
  ["pnpm 12", "pnpm"],
])("%s installs from git", { timeout: 300_000 }, async (client, heading) => {
  const { cwd, shell } = createProject(folder, client);
  expect(await shell(`${lineUnder(heading)}\n${checkWith(client)}`, env)).toMatch(
    /disposed: false\n$/,
  );
  // Yarn 4 keeps the package in an archive.
  if (client !== "Yarn 4")
    expect(existsSync(join(cwd, "node_modules/erm-polyfill/auto/package.json"))).toBe(true);
});

test.each([
  ["npm 12", `${lineUnder("npm")} --ignore-scripts`],
  ["Bun", 'bun add "git+$REPO#$COMMIT"'],
])("as the manual warns, %s installs an unbuilt package with `%s`", async (client, line) => {
  const { shell } = createProject(folder, client);
  expect(await shell(`${line}\n${checkWith(client)}`, env)).toMatch(
    /Cannot find module .*erm-polyfill\/dist/,
  );
});
