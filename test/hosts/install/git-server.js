import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:https";
import { join } from "node:path";
import { copyWorkingTree } from "../../../scripts/lib/working-tree.js";

const git = (cwd, ...args) => execFileSync("git", args, { cwd, encoding: "utf8", stdio: "pipe" });

/** Commits the working tree to a new bare repository in `folder`, and returns the commit's hash. */
function commitWorkingTree(folder) {
  const source = join(folder, "source");
  copyWorkingTree(source);
  git(source, "init");
  git(source, "add", ".");
  git(source, "-c", "user.name=test", "-c", "user.email=test@example.invalid", "commit", "-m", "-");
  git(folder, "clone", "--bare", "source", "erm-polyfill.git");
  git(join(folder, "erm-polyfill.git"), "update-server-info");
  return git(source, "rev-parse", "HEAD").trim();
}

/** Serves the working tree as a git repository on this machine. `env` is what a client needs. */
export async function serveRepository(folder) {
  const commit = commitWorkingTree(folder);
  const request =
    "req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -subj /CN=127.0.0.1";
  execFileSync("openssl", [...request.split(" "), "-addext", "subjectAltName=IP:127.0.0.1"], {
    cwd: folder,
    stdio: "pipe",
  });
  const [key, cert] = ["key.pem", "cert.pem"].map((name) => readFileSync(join(folder, name)));
  // Git's plain HTTP protocol is a folder of files.
  const server = createServer({ key, cert }, ({ url }, response) => {
    const path = join(folder, new URL(url, "https://127.0.0.1").pathname);
    if (existsSync(path)) response.end(readFileSync(path));
    else response.writeHead(404).end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const env = {
    GIT_SSL_CAINFO: join(folder, "cert.pem"),
    REPO: `https://127.0.0.1:${server.address().port}/erm-polyfill.git`,
    COMMIT: commit,
  };
  return { env, close: () => server.close() };
}
