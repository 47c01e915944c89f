// Projects in a workspace that has the frameworks installed. They run on Node 22, which lacks the
// classes.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { write } from "../../../scripts/lib/files.js";
import { nodeBinary } from "../../../scripts/lib/hosts.js";
import { installed } from "../support/consumer.js";

const tools = join(import.meta.dirname, "node_modules");
if (!existsSync(tools))
  throw new Error("This needs `npm ci --prefix test/hosts/frameworks` first.");

// None of the variables by which a tool would know that it is under test.
const env = {
  HOME: process.env.HOME,
  PATH: [join(tools, ".bin"), dirname(nodeBinary(22)), process.env.PATH].join(":"),
  NO_COLOR: "1",
  DO_NOT_TRACK: "1",
  NUXT_TELEMETRY_DISABLED: "1",
  ASTRO_TELEMETRY_DISABLED: "1",
  ASTRO_DISABLE_UPDATE_CHECK: "true",
  NG_CLI_ANALYTICS: "false",
  NEXT_TELEMETRY_DISABLED: "1",
};

/** A project with the packed package and these files, until the test ends. */
export function createProject(name, files) {
  const cwd = join(import.meta.dirname, "apps", name);
  const remove = () => rmSync(cwd, { recursive: true, force: true, maxRetries: 5 });
  remove();
  if (!process.env.KEEP_APPS) onTestFinished(remove);
  cpSync(installed, join(cwd, "node_modules/erm-polyfill"), { recursive: true });
  const all = { "package.json": JSON.stringify({ name, type: "module" }), ...files };
  for (const [path, code] of Object.entries(all)) write(join(cwd, path), code);

  /** Starts a command, which ends with the test at the latest. */
  function start(command, variables) {
    const child = spawn("sh", ["-c", `exec 2>&1; ${command}`], {
      cwd,
      env: { ...env, ...variables },
      stdio: ["pipe", "pipe", "ignore"],
      detached: true,
    });
    const job = { output: "", exit: once(child, "close") };
    child.stdout.on("data", (text) => {
      job.output += text;
    });
    onTestFinished(async () => {
      if (child.exitCode === null) process.kill(-child.pid, "SIGKILL");
      await job.exit;
    });
    return job;
  }

  return {
    cwd,
    start,

    async run(command, variables) {
      const job = start(command, variables);
      expect((await job.exit)[0], job.output).toBe(0);
      return job.output;
    },

    /** All the JavaScript in a folder of the project. */
    codeIn: (folder) =>
      readdirSync(join(cwd, folder), { recursive: true })
        .filter((path) => /\.[cm]?js$/.test(path))
        .map((path) => readFileSync(join(cwd, folder, path), "utf8"))
        .join("\n"),
  };
}

/** The text at an address, once a job's server gives it. */
export async function textAt(url, job) {
  let last;
  const isServed = async () => {
    const response = await fetch(url, { headers: { accept: "text/html" } });
    last = { status: response.status, text: await response.text() };
    // Nuxt answers so until it has started.
    return response.status !== 503;
  };
  try {
    await expect.poll(isServed, { timeout: 90_000, interval: 300 }).toBe(true);
  } catch (cause) {
    throw new Error(job.output, { cause });
  }
  expect(last.status, `${job.output}\n${last.text.slice(0, 2000)}`).toBe(200);
  return last.text;
}
