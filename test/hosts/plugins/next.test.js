// A Next.js app: its server on Node 20, which lacks the classes, and its page in WebKit.
import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { toolPath, write } from "../../../scripts/lib/files.js";
import { hostModules, nodeBinary } from "../../../scripts/lib/hosts.js";
import { folder, run } from "../support/consumer.js";
import { recipe } from "../support/docs.js";
import { freePort, launch, resultAt } from "../support/webdriver.js";

const isThere = 'typeof DisposableStack === "function"';
const files = {
  "package.json": '{ "type": "module" }',
  "instrumentation.js": `const isSound = ${isThere}; export function register() { process.env.EARLY = isSound; }`,
  "app/layout.js":
    "export default function Layout({ children }) { return <html><body>{children}</body></html>; }",
  "app/page.js": `import Client from "./client";
    export const dynamic = "force-dynamic";
    import { save } from "./action";
    const isSound = ${isThere};
    export default function Page() { return <Client save={save} instrumentation={process.env.EARLY === "true"} server={isSound} />; }`,
  // Only a server action can be handed to a client component. Next.js loses a directive beside
  // `using`.
  "app/action.ts": `export async function save() {
      "use server";
      {
        const log = [];
        using _ = { [Symbol.dispose]: () => log.push("closed") };
        return log;
      }
    }
    export async function lost() {
      "use server";
      using _ = null;
    }`,
  "app/lost/page.js": `import Client from "../client"; import { lost } from "../action";
    export const dynamic = "force-dynamic";
    export default function Page() { return <Client save={lost} />; }`,
  "app/client.tsx": `"use client";
    import { useEffect } from "react";
    class Connection { [Symbol.dispose]() {} }
    const open = (log) => ({ [Symbol.dispose]: () => log.push("closed") });
    const useSound = () => !("undefined" in Connection.prototype);
    export default function Client({ save, ...props }) {
      const client = useSound();
      useEffect(() => {
        const log = [];
        if (client) { using _ = open(log); }
        save().then((saved) => { window.result = { ...props, client, closed: log.length > 0, saved }; });
      }, []);
      return <p>Hello</p>;
    }`,
};

const next = toolPath("next", "next", hostModules);
const env = { ...process.env, NODE_ENV: "production", NEXT_TELEMETRY_DISABLED: "1" };

function build(name, bundler, isOn, reactCompiler = false) {
  const cwd = join(folder, name);
  for (const [path, code] of Object.entries(files)) write(join(cwd, path), code);
  write(join(cwd, "recipe.js"), isOn ? recipe("next.config.js") : "export default {};");
  // The packages are linked from outside the project, which Turbopack allows only under its root.
  write(
    join(cwd, "next.config.js"),
    `import config from "./recipe.js";
    export default { ...config, reactCompiler: ${reactCompiler}, typescript: { ignoreBuildErrors: true }, turbopack: { ...config.turbopack, root: "/" } };`,
  );
  run(nodeBinary(20), [next, "build", `--${bundler}`], { cwd, env, timeout: 240_000 });
  return cwd;
}

let browser;
beforeAll(async () => {
  browser = await launch("WebKit");
});
afterAll(() => browser?.close());

test.each([
  ["turbopack", true],
  ["turbopack", false],
  ["webpack", true],
  ["webpack", false],
])("with %s, and the loader %s", { timeout: 300_000 }, async (bundler, isOn) => {
  const cwd = build(`next-${bundler}-${isOn}`, bundler, isOn);
  const port = await freePort();
  const server = spawn(nodeBinary(20), [next, "start", "-H", "127.0.0.1", "-p", port], {
    cwd,
    env,
    stdio: "ignore",
  });
  onTestFinished(() => server.kill("SIGKILL"));
  const url = `http://127.0.0.1:${port}/`;
  await expect
    .poll(async () => (await fetch(url)).status, { timeout: 30_000, interval: 200 })
    .toBe(200);
  expect(await resultAt(browser, url)).toEqual({
    instrumentation: isOn,
    server: isOn,
    client: isOn,
    closed: isOn,
    saved: ["closed"],
  });
  // The manual warns of this. If it changes, so must the manual.
  expect((await fetch(`${url}lost`)).status).toBe(500);
});

// On a busy machine, Turbopack hangs in about one of a hundred such builds, after React Compiler's
// error has ended a worker. So a build that timed out is tried once more, in a new folder.
test.each(["turbopack", "webpack"])(
  "with %s, React Compiler refuses `using`, and does not lose it",
  { retry: { count: 1, condition: /ETIMEDOUT/ } },
  (bundler) => {
    expect(() => build(`next-${randomUUID()}`, bundler, true, true)).toThrow(
      "explicitResourceManagement",
    );
  },
);
