// Each package manager's line from the manual, on Node 20, against a git server on this machine.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:https";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { text } from "node:stream/consumers";
import { afterAll, beforeAll, expect, test } from "vitest";
import { root, write } from "../../scripts/lib/files.js";
import { hostModules, nodeBinary } from "../../scripts/lib/hosts.js";
import { recipe } from "./support/docs.js";

const folder = mkdtempSync(join(tmpdir(), "erm-git-"));
const git = (...args) =>
  execFileSync("git", args, {
    cwd: join(folder, "source"),
    encoding: "utf8",
    stdio: "pipe",
  }).trim();
let server;

/** Git's plain HTTP protocol is a folder of files. */
beforeAll(async () => {
  const paths = execFileSync("git", ["ls-files", "--cached", "--others", "--exclude-standard"], {
    cwd: root,
    encoding: "utf8",
  });
  for (const path of paths.trim().split("\n")) {
    if (existsSync(join(root, path))) cpSync(join(root, path), join(folder, "source", path));
  }
  git("init");
  git("add", ".");
  git("-c", "user.name=test", "-c", "user.email=test@example.invalid", "commit", "-m", "test");
  git("clone", "--bare", ".", "../erm-polyfill.git");
  git("-C", "../erm-polyfill.git", "update-server-info");
  const request =
    "req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -subj /CN=127.0.0.1";
  execFileSync("openssl", [...request.split(" "), "-addext", "subjectAltName=IP:127.0.0.1"], {
    cwd: folder,
    stdio: "pipe",
  });
  const [key, cert] = ["key.pem", "cert.pem"].map((name) => readFileSync(join(folder, name)));
  server = createServer({ key, cert }, ({ url }, response) => {
    const path = join(folder, new URL(url, "https://127.0.0.1").pathname);
    if (existsSync(path)) response.end(readFileSync(path));
    else response.writeHead(404).end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
});

afterAll(() => {
  server?.close();
  rmSync(folder, { recursive: true, force: true });
});

test.each([
  ["npm", "npm", {}],
  ["Yarn 1", "Yarn 1", { yarn: "node yarn-1/bin/yarn.js" }],
  ["Yarn 4", "Yarn 4", { yarn: "node @yarnpkg/cli-dist/bin/yarn.js" }],
  ["pnpm 10", "pnpm", { pnpm: "node pnpm/bin/pnpm.cjs" }],
  ["pnpm 12", "pnpm", { pnpm: "env @pnpm/exe.linux-x64/pnpm" }],
])("%s installs from git", { timeout: 300_000 }, async (name, heading, commands) => {
  const cwd = join(folder, name.replace(" ", "-"));
  write(join(cwd, "package.json"), '{ "name": "app" }');
  for (const [command, line] of Object.entries(commands)) {
    writeFileSync(
      join(cwd, command),
      `#!/bin/sh\nexec ${line.replace(" ", ` ${hostModules}/`)} "$@"`,
      { mode: 0o755 },
    );
  }
  const lines = recipe("install.sh").split("\n");
  const node = name === "Yarn 4" ? "yarn node" : "node";
  const check = `${node} -r erm-polyfill/auto -p '"disposed: " + new DisposableStack().disposed'`;
  const env = {
    ...process.env,
    // Yarn 4 would otherwise refuse to write a lock file.
    CI: undefined,
    PATH: [cwd, dirname(nodeBinary(20)), process.env.PATH].join(":"),
    GIT_SSL_CAINFO: join(folder, "cert.pem"),
    REPO: `https://127.0.0.1:${server.address().port}/erm-polyfill.git`,
    COMMIT: git("rev-parse", "HEAD"),
  };
  const script = `exec 2>&1; ${lines[lines.indexOf(`# ${heading}`) + 1]} && ${check}`;
  expect(await text(spawn("sh", ["-c", script], { cwd, env }).stdout)).toMatch(
    /disposed: false\n$/,
  );
  // Yarn 4 keeps the package in an archive.
  if (name !== "Yarn 4")
    expect(existsSync(join(cwd, "node_modules/erm-polyfill/auto/package.json"))).toBe(true);
});
