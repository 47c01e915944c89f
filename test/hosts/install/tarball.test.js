// The README's way of installing, with each package manager, and with install scripts turned off.
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { readJson, root, write } from "../../../scripts/lib/files.js";
import { recipe } from "../support/docs.js";
import { checkWith, clients, createProject } from "./clients.js";
import { serveRepository } from "./git-server.js";

const folder = mkdtempSync(join(tmpdir(), "erm-tarball-"));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

const noScripts = { npm_config_ignore_scripts: "true", YARN_ENABLE_SCRIPTS: "false" };
// What Git for Windows sets.
const windowsGit = {
  GIT_CONFIG_COUNT: "1",
  GIT_CONFIG_KEY_0: "core.autocrlf",
  GIT_CONFIG_VALUE_0: "true",
};
const { version } = readJson(join(root, "package.json"));
const tarball = `erm-polyfill-${version}.tgz`;
let clone;

beforeAll(async () => {
  const { env, close } = await serveRepository(folder);
  clone = createProject(folder, "npm 12");
  const script = recipe("pack.sh").replace("<URL of this repository>", "$REPO");
  const printed = await clone.shell(script, { ...env, ...noScripts, ...windowsGit });
  close();
  expect(printed).toContain(`${tarball}\n`);
}, 300_000);

/** A project that has the tarball, and the README's line for its client. */
function withTarball(client, files) {
  const { command } = clients[client];
  const line = recipe("add.sh").replace(
    /^npm install/,
    command === "npm" ? "$&" : `${command} add`,
  );
  const contents = readFileSync(join(clone.cwd, "erm-polyfill", tarball));
  return { line, ...createProject(folder, client, { ...files, [tarball]: contents }) };
}

const manifestWith = (...tools) => {
  const versions = readJson(join(root, "test/hosts/package.json")).devDependencies;
  const devDependencies = Object.fromEntries(tools.map((name) => [name, versions[name]]));
  return JSON.stringify({ name: "app", type: "module", devDependencies });
};

test("a checkout on Windows has the line ends that the linter wants", async () => {
  const files = await clone.shell("git -C erm-polyfill ls-files --eol");
  expect(new Set(files.match(/ w\/\S+/g))).toEqual(new Set([" w/lf"]));
});

test.each(Object.keys(clients))("%s installs the tarball", async (client) => {
  const { line, shell } = withTarball(client);
  expect(await shell(`${line}\n${checkWith(client)}`, noScripts)).toMatch(/disposed: false\n$/);
});

test.each(["npm", "npm 12"])("%s puts nothing else into production", async (client) => {
  const { cwd, line, shell } = withTarball(client, { "package.json": manifestWith("typescript") });
  await shell(`${line}\nnpm ci --omit=dev`);
  const installed = readdirSync(join(cwd, "node_modules")).filter((name) => !name.startsWith("."));
  expect(installed).toEqual(["erm-polyfill"]);
});

test("a library's users can install it, just if it bundles the tarball", async () => {
  const packedBy = async (line) => {
    const { cwd, shell } = withTarball("npm", {
      "package.json": '{ "name": "library", "version": "1.0.0", "files": ["index.js"] }',
      "index.js": 'console.log("library has", require("erm-polyfill").DisposableStack.name);',
    });
    await shell(`${line}npm pack`);
    return readFileSync(join(cwd, "library-1.0.0.tgz"));
  };
  const printedWith = (client, contents) =>
    createProject(folder, client, { "library.tgz": contents }).shell(
      `${clients[client].command} add ./library.tgz\nnode -r library -e ""`,
    );
  const bundled = await packedBy(`npm install --save-bundle ./${tarball}\n`);
  for (const client of ["npm", "npm 12", "pnpm 10"]) {
    expect(await printedWith(client, bundled)).toContain("library has DisposableStack");
  }
  expect(await printedWith("npm", await packedBy(recipe("add.sh")))).toContain("ENOENT");
});

const lintedApp = {
  "eslint.config.js": recipe("eslint.config.js"),
  "tsconfig.json": '{ "compilerOptions": { "lib": ["esnext"] } }',
  "app.ts": "export function run() { const stack = new DisposableStack(); stack.defer(run); }",
};

test.each(["pnpm 12", "Yarn 4"])("under %s, the lint rule finds TypeScript", async (client) => {
  const { line, shell } = withTarball(client, {
    "package.json": manifestWith("eslint", "typescript", "typescript-eslint"),
    // No package gets at what it has not declared.
    "pnpm-workspace.yaml": "hoist: false",
    ".yarnrc.yml": "pnpFallbackMode: none",
    ...lintedApp,
  });
  expect(await shell(`${line}\n${clients[client].command} eslint app.ts`)).toContain(
    "`stack` is a disposable `DisposableStack`",
  );
});

test("beside TypeScript 7, the lint rule works with the manual's alias", async () => {
  const { cwd, line, shell } = withTarball("npm 12", {
    "package.json": manifestWith("eslint", "typescript-eslint"),
    ...lintedApp,
  });
  const lint = "node_modules/.bin/eslint app.ts";
  expect(
    await shell(
      `${recipe("typescript-7.sh")}${line}\nnode_modules/.bin/tsc -v --checkers 2\n${lint}`,
    ),
  ).toMatch(/Version 7\..*`stack` is a disposable/s);
  write(join(cwd, "tsconfig.json"), '{ "compilerOptions": { "checkers": 2 } }');
  expect(await shell(lint)).toMatch(/TS502[35]: Unknown compiler option/);
});
