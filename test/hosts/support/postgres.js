// A PostgreSQL server from Debian's package, with a new database, on loopback.
import { execFileSync } from "node:child_process";
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { freePort } from "./webdriver.js";

const VERSIONS = "/usr/lib/postgresql";

const bin = (existsSync(VERSIONS) ? readdirSync(VERSIONS) : [])
  .map((version) => join(VERSIONS, version, "bin"))
  .findLast((path) => existsSync(join(path, "initdb")));

export const hasPostgres = !!bin;

/** Gives the variables by which `pg` finds the server, and a function that stops it. */
export async function startPostgres() {
  const folder = mkdtempSync(join(tmpdir(), "erm-postgres-"));
  // PostgreSQL refuses to run as root.
  const idOf = (flag) => Number(execFileSync("id", [flag, "postgres"]));
  const user = process.getuid() === 0 ? { uid: idOf("-u"), gid: idOf("-g") } : {};
  if (user.uid) chownSync(folder, user.uid, user.gid);
  const run = (command, ...args) =>
    execFileSync(join(bin, command), ["-D", "data", ...args], { cwd: folder, ...user });
  const port = await freePort();
  run("initdb", "--username=postgres", "--auth=trust", "--no-sync", "--no-locale");
  run("pg_ctl", "start", "--log=log", "-o", `-h 127.0.0.1 -p ${port} -k ${folder} -F`);
  return {
    env: { PGHOST: "127.0.0.1", PGPORT: `${port}`, PGUSER: "postgres" },
    stop() {
      run("pg_ctl", "stop", "--mode=immediate");
      rmSync(folder, { recursive: true });
    },
  };
}
