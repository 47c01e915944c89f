// The manual's modules for servers, with overlapping calls and a failure at each step.
// database-recipes.test.js has those that need PostgreSQL.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { write } from "../../../scripts/lib/files.js";
import { compilers } from "../support/compilers.js";
import { file, folder } from "../support/consumer.js";
import { recipe } from "../support/docs.js";
import { node } from "../support/engines.js";

// In place of node:fs/promises. Each open and close takes a moment, and fails when it is told to.
const fakeFs = file(`import { setTimeout as sleep } from "node:timers/promises";
  export const log = [], failures = new Set();
  const step = async (name) => { await sleep(5); if (failures.delete(name)) throw new Error(name + " failed"); log.push(name); };
  export const open = async () => { await step("open"); return { [Symbol.asyncDispose]: () => step("close") }; };`);

/** Runs `body` beside a recipe, and gives its log. An unhandled rejection fails the test. */
function logOf(name, body, { fs = fakeFs } = {}) {
  const source = recipe(name).replace("node:fs/promises", fs);
  const program = `import * as recipe from "${file(compilers.TypeScript(source, "es2022"))}";
    import { failures, log } from "${fakeFs}";
    import { setTimeout as sleep } from "node:timers/promises";
    const note = (promise) => promise.then(() => log.push("resolved"), ({ message }) => log.push(message));
    ${body};
    process.once("beforeExit", () => console.log(JSON.stringify(log)));`;
  return node(20)(file(program));
}

describe("opening once for each key", () => {
  const run = (body, options) =>
    logOf("open-once.ts", `const { files, openOnce } = recipe; ${body}`, options);
  const twoCalls = 'Promise.all([note(openOnce("a")), note(openOnce("a"))])';

  test("overlapping calls share one real file, which the map closes", () => {
    const body = `const [a, b] = await Promise.all([openOnce("package.json"), openOnce("package.json")]);
      log.push(a === b, (await a.stat()).isFile());
      await files.disposeAsync();
      log.push(a.fd)`;
    expect(run(body, { fs: "node:fs/promises" })).toEqual([true, true, -1]);
  });

  test("each key has its own file", () => {
    const body = 'await Promise.all(["a", "b", "a"].map(openOnce)); await files.disposeAsync()';
    expect(run(body)).toEqual(["open", "open", "close", "close"]);
  });

  test("a failed open fails each caller, and the next call tries again", () => {
    const body = `failures.add("open"); await ${twoCalls}; log.push(files.size); await note(openOnce("a"))`;
    expect(run(body)).toEqual(["open failed", "open failed", 0, "open", "resolved"]);
  });

  describe.each(["files.disposeAsync()", 'files.delete("a")'])("%s during the open", (call) => {
    const body = `const calls = ${twoCalls}; await note(${call}); await calls`;
    const refusals = ["open", ...Array(2).fill("a was closed while it opened")];

    test("closes the file, and gives it to nobody", () =>
      expect(run(body)).toEqual([...refusals, "close", "resolved"]));

    test("resolves if the open fails", () =>
      expect(run(`failures.add("open"); ${body}`).sort()).toEqual([
        "open failed",
        "open failed",
        "resolved",
      ]));

    test("rejects if the close fails", () =>
      expect(run(`failures.add("close"); ${body}`)).toEqual([...refusals, "close failed"]));
  });

  test("an old open that fails leaves the key's new entry alone", () => {
    const body = `failures.add("open");
      await Promise.allSettled([openOnce("a"), files.delete("a"), note(openOnce("a"))]);
      log.push(files.size)`;
    expect(run(body)).toEqual(["open", "resolved", 1]);
  });

  test("nothing opens after the disposal", () =>
    expect(run('await files.disposeAsync(); await note(openOnce("a"))')).toEqual([
      "The files are closed",
    ]));
});

describe("waiting for the last borrower", () => {
  const parent = join(folder, "scratch");
  mkdirSync(parent);

  /** Whatever has failed, no folder may be left. */
  function run(body, options) {
    const head = `import { readdirSync } from "node:fs";
      const parent = ${JSON.stringify(parent)}, start = () => recipe.openScratch(parent + "/a-");
      const noteFolders = () => log.push(readdirSync(parent).length);`;
    const log = logOf("last-borrower.ts", head + body, options);
    expect(readdirSync(parent)).toEqual([]);
    return log;
  }

  const overlap = `const scratch = await start(), claims = [scratch.borrow(), scratch.borrow()];
    const disposal = scratch[Symbol.asyncDispose]().then(noteFolders);
    for (const claim of claims) { await sleep(30); noteFolders(); await note(claim.disposeAsync()); }
    await disposal`;

  test("the file closes with the last claim, and the folder goes after it", () =>
    expect(run(overlap)).toEqual(["open", 1, "resolved", 1, "close", "resolved", 0]));

  test("the last borrower gets the error of a failed close", () =>
    expect(run(`failures.add("close"); ${overlap}`)).toEqual([
      ...["open", 1, "resolved"],
      ...[1, "close failed", 0],
    ]));

  test("without a borrower, the owner gets that error", () =>
    expect(
      run('failures.add("close"); await note((await start())[Symbol.asyncDispose]())'),
    ).toEqual(["open", "close failed"]));

  test("a failed open removes the folder", () =>
    expect(run('failures.add("open"); await note(start())')).toEqual(["open failed"]));

  test("nothing opens if the folder cannot be made", () =>
    expect(run('await note(recipe.openScratch(parent + "/missing/a-"))')).toEqual([
      expect.stringContaining("ENOENT"),
    ]));

  test("during the disposal a borrower can still write, and nobody else can borrow", () => {
    const body = `const scratch = await start(), claim = scratch.borrow();
      const disposal = scratch[Symbol.asyncDispose]();
      try { scratch.borrow(); } catch ({ name }) { log.push(name); }
      await sleep(30);
      log.push((await scratch.file.write("late")).bytesWritten);
      await claim.disposeAsync();
      await disposal`;
    expect(run(body, { fs: "node:fs/promises" })).toEqual(["ReferenceError", 4]);
  });
});

describe("disposing with a deadline", () => {
  const late = "Disposal took more than 20 ms";
  const force = '() => log.push("forced")';

  // The long deadline would outlast the test, if its timer were left running.
  test.each([
    ["ends in time", "() => sleep(5)", 1e9, force, ["pool", "resolved"]],
    ["rejects", '() => Promise.reject(new Error("no"))', 1e9, force, ["pool", "no"]],
    ["throws at once", '() => { throw new Error("no"); }', 1e9, force, ["pool", "no"]],
    ["never ends", "() => new Promise(() => {})", 20, force, ["forced", "pool", late]],
    [
      "fails when it is forced",
      "() => new Promise((_, reject) => { globalThis.fail = reject; })",
      20,
      '() => setTimeout(fail, 5, new Error("too late"))',
      ["pool", late],
    ],
    [
      "never ends, and cannot be forced",
      "() => new Promise(() => {})",
      20,
      '() => { throw new Error("stuck"); }',
      ["pool", "stuck"],
    ],
  ])("an older resource closes after a disposer that %s", (_, disposer, ms, force, expected) => {
    const body = `const stack = new AsyncDisposableStack();
      stack.defer(() => log.push("pool"));
      stack.use(recipe.withDeadline({ [Symbol.asyncDispose]: ${disposer} }, ${ms}, ${force}));
      await note(stack.disposeAsync())`;
    expect(logOf("deadline.ts", body)).toEqual(expected);
  });

  test("a set's disposal gets past a member that `delete` has begun to close", () => {
    const body = `import { AsyncDisposableSet, asyncDisposable } from "erm-polyfill/toolkit";
      const set = new AsyncDisposableSet();
      set.add(asyncDisposable(() => log.push("pool")));
      const stuck = set.add(recipe.withDeadline(asyncDisposable(() => new Promise(() => {})), 20, ${force}));
      const [deleted] = await Promise.allSettled([set.delete(stuck), note(set.disposeAsync())]);
      log.push(deleted.reason.message)`;
    expect(logOf("deadline.ts", body)).toEqual(["forced", "pool", "resolved", late]);
  });

  test("a server whose request never ends is cut off", () => {
    const body = `import { once } from "node:events"; import { createServer, get } from "node:http";
      const server = createServer().listen(0, "127.0.0.1");
      await once(server, "listening");
      get({ host: "127.0.0.1", port: server.address().port }).on("error", ({ code }) => log.push(code));
      await once(server, "request");
      await note(recipe.withDeadline(server, 20, () => server.closeAllConnections()).disposeAsync())`;
    expect(logOf("deadline.ts", body)).toEqual([late, "ECONNRESET"]);
  });
});

describe("stopping a child process", () => {
  /** Starts a child, runs `body` once the child is ready, and logs how the child has ended. */
  const run = (code, body = "") =>
    logOf(
      "child.ts",
      `import { existsSync } from "node:fs";
      const ready = ${JSON.stringify(folder)} + "/ready-" + process.pid;
      const code = ${JSON.stringify(`${code}; fs.writeFileSync(process.argv[1], "")`)};
      const worker = await recipe.start(process.execPath, ["-e", code, ready], 1500);
      while (!existsSync(ready)) await sleep(10);
      ${body};
      await worker[Symbol.asyncDispose]();
      log.push(worker.child.exitCode, worker.child.signalCode)`,
    );
  const stay = "setInterval(() => {}, 1000)";

  test("waits for a child that takes a moment to stop", () => {
    const code = `${stay}; process.on("SIGTERM", () => setTimeout(process.exit, 100, 7))`;
    expect(run(code)).toEqual([7, null]);
  });

  test("kills one that does not stop", () =>
    expect(run(`${stay}; process.on("SIGTERM", () => {})`)).toEqual([null, "SIGKILL"]));

  test("ends at once for one that has exited", () => {
    const body = "while (worker.child.exitCode === null) await sleep(10)";
    expect(run("process.exitCode = 3", body)).toEqual([3, null]);
  });

  test("rejects if the command does not exist", () =>
    expect(logOf("child.ts", 'await note(recipe.start("no-such-command", []))')).toEqual([
      "spawn no-such-command ENOENT",
    ]));

  describe("a grandchild that ignores SIGTERM", () => {
    const stubborn = file(`process.on("SIGTERM", () => {}); ${stay}; console.log("ready");`);

    /** Starts an app in a group of its own, as a terminal does. Its `close` needs all to be gone. */
    async function startApp(afterInput, script = `${process.execPath} ${stubborn}; true`) {
      const program = `import { start } from "${file(compilers.TypeScript(recipe("child.ts"), "es2022"))}";
        import { once } from "node:events";
        const worker = await start("sh", ["-c", ${JSON.stringify(script)}], 200);
        await once(process.stdin.resume(), "end");
        ${afterInput}`;
      const app = spawn(process.execPath, [file(program)], { detached: true });
      await once(app.stdout, "data");
      return app;
    }

    test.each([
      ["the disposal", "await worker[Symbol.asyncDispose](); process.exitCode = 5", 5],
      ["`process.exit`", "process.exit(1)", 1],
      ["a crash", "throw new Error()", 1],
    ])("is stopped by %s", async (_, code, exitCode) => {
      const app = await startApp(code);
      app.stdin.end();
      expect(await once(app, "close")).toEqual([exitCode, null]);
    });

    test.each(["SIGINT", "SIGTERM", "SIGKILL"])("is stopped by %s to the app", async (signal) => {
      const app = await startApp("");
      process.kill(-app.pid, signal);
      expect(await once(app, "close")).toEqual([null, signal]);
    });

    test("is stopped when the child exits by itself", async () => {
      const app = await startApp("", `${process.execPath} ${stubborn} & echo ready`);
      app.stdin.end();
      expect(await once(app, "close")).toEqual([0, null]);
    });
  });

  // With `exec`, npm passes the signal on, and a second one would end the server too soon.
  test.each(["node serve.cjs; true", "exec node serve.cjs"])(
    "waits for `npm run` of `%s`",
    (serve) => {
      const cwd = join(folder, `npm-run-${serve.length}`);
      const scripts = { serve };
      write(join(cwd, "package.json"), JSON.stringify({ scripts }));
      write(
        join(cwd, "serve.cjs"),
        `const { writeFileSync } = require("node:fs"); ${stay}; writeFileSync("state", "running");
      process.once("SIGTERM", () => setTimeout(() => { writeFileSync("state", "saved"); process.exit(); }, 300));`,
      );
      const body = `import { existsSync, readFileSync } from "node:fs";
      process.chdir(${JSON.stringify(cwd)});
      const worker = await recipe.start("npm", ["run", "--silent", "serve"], 3000);
      while (!existsSync("state")) await sleep(10);
      await sleep(100);
      await worker[Symbol.asyncDispose]();
      log.push(readFileSync("state", "utf8"))`;
      expect(logOf("child.ts", body)).toEqual(["saved"]);
    },
  );
});
