// Runs the examples that editors show against the real thing, with a failure at each step.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { requireHostTool } from "../../../scripts/lib/hosts.js";
import { file, installed } from "../support/consumer.js";
import { node } from "../support/engines.js";

/** An example from the shipped declarations of the toolkit. */
function example(path, index = 0) {
  const types = readFileSync(join(installed, `dist/esm/toolkit/${path}.d.ts`), "utf8");
  return [...types.matchAll(/@example(.*?)\*\//gs)][index][1].replace(/^ *\* ?/gm, "");
}

/** Runs code on Node 26, and gives what it has put in `result`. */
function resultOf(code) {
  const source = `import * as toolkit from "erm-polyfill/toolkit"; import * as web from "erm-polyfill/toolkit/web";
    import * as directories from "erm-polyfill/toolkit/node"; import * as fs from "node:fs"; import * as files from "node:fs/promises";
    import { once } from "node:events"; import * as net from "node:net"; import { tmpdir } from "node:os"; import { join } from "node:path";
    Object.assign(globalThis, toolkit, web, directories, { tmpdir, join, open: files.open });
    const listening = async (server, port = 0) => { await once(server.listen(port, "127.0.0.1"), "listening"); return server; };
    const fail = () => { throw new Error("failed"); };
    const result = []; { ${code} } console.log(JSON.stringify(result));`;
  return node(26)(file(requireHostTool("esbuild").transformSync(source, { loader: "ts" }).code));
}

test("within leaves no transaction open", () => {
  const code = `const { DatabaseSync } = await import("node:sqlite");
    const setUps = [
      "CREATE TABLE jobs (id); INSERT INTO jobs VALUES (1)",
      "CREATE TABLE other (id)",
      "CREATE TABLE jobs (id PRIMARY KEY); CREATE TABLE runs (job REFERENCES jobs DEFERRABLE INITIALLY DEFERRED); INSERT INTO jobs VALUES (1); INSERT INTO runs VALUES (1)",
    ];
    for (const setUp of setUps) {
      using db = new DatabaseSync(":memory:");
      db.exec(setUp);
      try { ${example("scopes/within")} result.push("committed"); } catch ({ message }) { result.push(message); }
      result.push(db.isTransaction);
    }`;
  expect(resultOf(code)).toEqual([
    ...["committed", false, "no such table: jobs", false],
    ...["FOREIGN KEY constraint failed", false],
  ]);
});

test("withinAsync replaces a file only with a whole one, and leaves no draft", () => {
  const code = `using folder = mkdtempDisposableSync(join(tmpdir(), "erm-"));
    const { rename, rm, writeFile } = files, path = join(folder.path, "file");
    for (const lines of [["a", "b"], (function* () { yield "c"; fail(); })()]) {
      try { ${example("scopes/within-async")} } catch ({ message }) { result.push(message); }
      result.push(fs.readFileSync(path, "utf8"), fs.readdirSync(folder.path).length);
    }`;
  expect(resultOf(code)).toEqual(["ab", 1, "failed", "ab", 1]);
});

test("a set of sockets, async too, survives a client that resets its connection", () => {
  const lines = example("containers/set")
    .replace(/using .*/, "")
    .replace("new Client(socket)", "socket");
  const code = `await using clients = new AsyncDisposableSet();
    await using server = await listening(net.createServer());
    const peer = net.connect(server.address().port, "127.0.0.1");
    const [[socket]] = await Promise.all([once(server, "connection"), once(peer, "connect")]);
    socket.on("error", ({ code }) => result.push(code));
    ${lines}
    peer.resetAndDestroy();
    await new Promise((resolve) => socket.on("close", resolve));
    result.push(clients.size);`;
  expect(resultOf(code)).toEqual(["ECONNRESET", 0]);
});

test("a slot can reopen its port, and its lock", () => {
  const code = `{ await using slot = new AsyncDisposableSlot();
      const startServer = (port) => listening(net.createServer(), port);
      await slot.set(await startServer(0));
      const { port } = slot.value.address();
      ${example("containers/slot-async", 1)}
      result.push(slot.value.address().port === port); }
    using folder = mkdtempDisposableSync(join(tmpdir(), "erm-")), slot = new DisposableSlot();
    const path = join(folder.path, "lock");
    const acquireLock = (path) => { fs.mkdirSync(path); return disposable(() => fs.rmdirSync(path)); };
    slot.set(acquireLock(path));
    ${example("containers/slot", 1)}
    result.push(fs.existsSync(path));`;
  expect(resultOf(code)).toEqual([true, true]);
});

test("reentrant writes no half of a batch", () => {
  const code = `for (const table of [[1, 2], { forEach: (save) => fail(save(1)) }]) {
      const flush = (rows) => void result.push(rows);
      try { ${example("scopes/reentrant")}\n } catch ({ message }) { result.push(message); }
    }`;
  expect(resultOf(code)).toEqual([[1, 2], "failed"]);
});

test("abortController gives a whole body, beside a mirror that fails and one that hangs", () => {
  const code = `const { createServer } = await import("node:http");
    const server = await listening(createServer(({ url }, response) => {
      if (url === "/fails") response.destroy();
      else response.write("a", () => url === "/works" && setTimeout(() => response.end("b"), 50));
    }));
    const mirrors = ["fails", "hangs", "works"].map((name) => \`http://127.0.0.1:\${server.address().port}/\${name}\`);
    result.push(await (async () => { ${example("web/abort-controller")} })());
    server.close().closeAllConnections();`;
  expect(resultOf(code)).toEqual(["ab"]);
});

test.each([
  ["scopes/scope", 0],
  ["scopes/scope", 1],
  ["containers/set-async", 0],
  ["containers/slot-async", 0],
  ["handles/own-async", 0],
  ["handles/share-async", 0],
])("%s, example %i, leaves no file open, also if it is missing or a folder", (name, index) => {
  const code = `using folder = mkdtempDisposableSync(join(tmpdir(), "erm-"));
    const { closeSync, openSync, readFileSync } = fs;
    fs.writeFileSync(join(folder.path, "file"), "");
    const isInFolder = (fd) => fs.existsSync("/proc/self/fd/" + fd) && fs.readlinkSync("/proc/self/fd/" + fd).startsWith(folder.path);
    for (const path of ["file", "no/file", ""].map((name) => join(folder.path, name))) {
      { await using others = new AsyncDisposableStack();
        const nextPath = path, uploads = others.use(new AsyncDisposableSet()), queue = { push: (handle) => others.use(handle) };
        try { ${example(name, index)}\n } catch (error) { if (!error.code || path === join(folder.path, "file")) throw error; } }
      result.push(fs.readdirSync("/proc/self/fd").filter(isInFolder).length);
    }`;
  expect(resultOf(code)).toEqual([0, 0, 0]);
});
