import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { nodeBinary } from "../../../scripts/lib/hosts.js";
import { bundlers } from "../support/bundlers.js";
import { compilers } from "../support/compilers.js";
import { bundle, file, fixture, folder, runJson } from "../support/consumer.js";
import { bun, deno, node } from "../support/engines.js";

describe("mkdtempDisposable", () => {
  const observe = (version, ...args) =>
    runJson(nodeBinary(version), [fixture("mkdtemp.js"), ...args]);

  let natives;
  beforeAll(() => {
    natives = observe(24, "native");
  });

  /** Node 24's own results, but for the two cases in which it leaves its directory behind. */
  function expected(twin) {
    const native = natives[twin];
    expect([native["to a Buffer"], native["to Latin-1"].at(-1)]).toEqual([
      "ERR_INVALID_ARG_TYPE",
      1,
    ]);
    return {
      ...native,
      "to a Buffer": [true, "a-XXXXXX", 1, 0],
      "to Latin-1": native["to Latin-1"].with(-1, 0),
    };
  }

  test.each([14, 16, 18, 20, 22, 24, 26])("on Node %i does what Node 24's own does", (version) => {
    // Node 14 has an older name for one error.
    const text = JSON.stringify(observe(version)).replaceAll("OPT_VALUE_ENCODING", "ARG_VALUE");
    expect(JSON.parse(text)).toEqual({ sync: expected("sync"), async: expected("async") });
  });

  test.each([
    [20, ["--experimental-permission"], true],
    [22, ["--permission"], true],
    [24, ["--permission"], false],
    [26, ["--permission"], false],
  ])("on Node %i works under %s", (version, flags, mustRead) => {
    const parent = mkdtempSync(join(tmpdir(), "erm-"));
    onTestFinished(() => rmSync(parent, { recursive: true }));
    const program = file(`import { writeFileSync } from "node:fs";
      import { mkdtempDisposableSync } from "erm-polyfill/toolkit/node";
      const { path, remove } = mkdtempDisposableSync("${parent}/a-");
      writeFileSync(path + "/file", "");
      remove();
      console.log(JSON.stringify(path));`);
    const readable = [folder, ...(mustRead ? [parent] : [])].map(
      (path) => `--allow-fs-read=${path}`,
    );
    expect(node(version, ...flags, ...readable, `--allow-fs-write=${parent}`)(program)).toContain(
      parent,
    );
    expect(readdirSync(parent)).toEqual([]);
  });
});

test.each([
  ["Node 18", node(18)],
  ["Node 26", node(26)],
  ["Bun", bun("current")],
  ["Deno", deno()],
])("toolkit/web works on %s", (_, engine) => {
  const program =
    file(`import * as web from "erm-polyfill/toolkit/web"; import { dispose } from "erm-polyfill";
    import { webBehaviour } from "./test/toolkit/web/web.suite.js";
    import { collect, printJson } from "${fixture("collect.js")}";
    printJson(collect(webBehaviour, { ...web, dispose }));`);
  expect(engine(program)).toEqual({ passed: 6, failures: {} });
});

test.each([24, 26])("lock works on the Web Locks of Node %i", (version) => {
  const program = file(`import { lock } from "erm-polyfill/toolkit/web";
    const isFree = async () => { await using held = await lock("a", { ifAvailable: true }); return !!held; };
    const seen = [];
    {
      await using held = await lock("a");
      seen.push(held.mode, await isFree());
      await using thief = await lock("a", { steal: true });
      await new Promise((resolve) => setTimeout(resolve));
      seen.push(held.signal.aborted, thief.signal.aborted);
    }
    console.log(JSON.stringify([...seen, await isFree()]));`);
  expect(node(version)(program)).toEqual(["exclusive", false, true, false, true]);
});

test.each([24, 26])("on Node %i, a worker stays alive while it waits for a lock", (version) => {
  const worker = file(`import { parentPort } from "node:worker_threads";
    import { lock } from "erm-polyfill/toolkit/web";
    const signal = AbortSignal.timeout(1);
    await lock("a", { signal }).catch(() => {});
    lock("a").then((held) => held.disposeAsync()).then(() => parentPort.postMessage("held"));
    parentPort.postMessage("waiting");`);
  const program = `import { once } from "node:events"; import { Worker } from "node:worker_threads";
    import { lock } from "erm-polyfill/toolkit/web";
    const held = await lock("a"), seen = [];
    const worker = new Worker(${JSON.stringify(worker)}).on("message", (text) => seen.push(text));
    worker.once("message", () => setTimeout(() => held.disposeAsync(), 300));
    await once(worker, "exit");
    console.log(JSON.stringify(seen));`;
  expect(node(version)(file(program))).toEqual(["waiting", "held"]);
});

test.each([24, 26])("on Node %i, an aborted request stays in the queue", (version) => {
  const program = `import { lock } from "erm-polyfill/toolkit/web";
    const canShare = async () => { await using held = await lock("a", { mode: "shared", ifAvailable: true }); return !!held; };
    await using reader = await lock("a", { mode: "shared" });
    const before = await canShare();
    await lock("a", { signal: AbortSignal.timeout(1) }).catch(() => {});
    console.log(JSON.stringify([before, await canShare()]));`;
  expect(node(version)(file(program))).toEqual([true, false]);
});

test("every kind of resource works inside Vue's ref and reactive", () => {
  const program = `import { asyncDispose, dispose } from "erm-polyfill";
    import * as toolkit from "erm-polyfill/toolkit"; import * as web from "erm-polyfill/toolkit/web";
    import { trackLeaks } from "erm-polyfill/toolkit/leaks"; import { reactive, ref } from "vue";
    const nothing = () => {};
    const makers = [
      ...Object.entries(toolkit).filter(([name]) => /(Set|Map|Slot)$/.test(name)).map(([, Owner]) => () => new Owner()),
      ...["own", "ownAsync", "share", "shareAsync"].map((name) => () => toolkit[name](null)),
      () => toolkit.disposable(nothing), () => toolkit.asyncDisposable(nothing), () => web.interval(nothing, 9),
      () => web.listen(new EventTarget(), "ping", nothing), web.abortController, () => web.lock("a"), trackLeaks,
    ];
    const states = [];
    for (const make of makers) {
      for (const wrap of [(it) => ref(it).value, (it) => reactive({ it }).it]) {
        const resource = wrap(await make());
        await (resource[asyncDispose] ?? resource[dispose]).call(resource);
        states.push(resource.disposed);
      }
    }
    console.log(JSON.stringify(states));`;
  expect(node(24)(file(program))).toEqual(Array(34).fill(true));
});

test("listen hears a ws socket's pings, and its messages as events", () => {
  const program = `import { once } from "node:events"; import { WebSocket, WebSocketServer } from "ws";
    import { listen } from "erm-polyfill/toolkit/web";
    const server = new WebSocketServer({ host: "127.0.0.1", port: 0 });
    server.on("connection", (peer) => { peer.ping("one"); peer.send("two"); peer.close(); });
    await once(server, "listening");
    const [socket, log] = [new WebSocket("ws://127.0.0.1:" + server.address().port), []];
    const subscriptions = [
      listen(socket, "ping", (data) => log.push(String(data))),
      listen(socket, "message", (event) => log.push(event.data)),
    ];
    await once(socket, "close");
    for (const each of subscriptions) each.dispose();
    server.close();
    console.log(JSON.stringify([...log, socket.listenerCount("ping"), socket.listenerCount("message")]));`;
  expect(node(20)(file(program))).toEqual(["one", "two", 0, 0]);
});

test("`await using` runs both the attached cleanup and a file handle's own disposer", () => {
  const program = `import { open } from "node:fs/promises"; import { attach } from "erm-polyfill/toolkit";
    const [handle, log] = [await open("package.json"), []];
    { await using _ = attach(handle, () => log.push(handle.fd >= 0)); }
    console.log(JSON.stringify([...log, handle.fd]));`;
  expect(node(24)(file(program))).toEqual([true, -1]);
});

test.each([18, 20, 22, 24, 26])("on Node %i, an attached cleanup may close a handle", (version) => {
  const { attached, failures } = node(version)(fixture("attach-handles.js"));
  expect(failures).toEqual({});
  expect(attached).toBeGreaterThan(10);
});

describe("with `using`", () => {
  const source = readFileSync(fixture("toolkit-using.js"), "utf8");
  const outcome = {
    isLikeUsing: true,
    errors: ["body", "second", "first"],
    log: ["shared", "member"],
    leaks: ["DisposableStack"],
  };

  test.each([
    ["Node 24", node(24)],
    ["Bun", bun("current")],
  ])("that is native, on %s", (_, engine) => {
    expect(engine(file(source))).toEqual(outcome);
  });

  test.each(Object.keys(compilers))("that %s lowers, with only the symbols installed", (name) => {
    expect(node(16)(file(compilers[name](source, "es2020")))).toEqual(outcome);
  });
});

test.each([
  'import "core-js/actual/disposable-stack/index.js"; import "core-js/actual/suppressed-error.js"; const Stack = DisposableStack;',
  'import "disposablestack/auto"; const Stack = DisposableStack;',
  'import { DisposableStack as Stack } from "@whatwg-node/disposablestack";',
])("errorsOf reads the errors of: %s", (imports) => {
  const program = file(`import { errorsOf } from "erm-polyfill/toolkit"; ${imports}
    const stack = new Stack();
    for (const error of [3, 2, 1]) stack.defer(() => { throw error; });
    try { stack.dispose(); } catch (error) { console.log(JSON.stringify(errorsOf(error))); }`);
  expect(node(20)(program)).toEqual([1, 2, 3]);
});

describe("tree shaking", () => {
  // Text that shows each tool in a bundle. A name in quotes may be in any kind of them.
  const quoted = (name) => new RegExp(`["\`]${name}["\`]`);
  const names = {
    toolkit: [
      "scope",
      "disposable",
      "asyncDisposable",
      "attach",
      "attachAsync",
      "own",
      "ownAsync",
      "share",
      "shareAsync",
      "within",
      "reentrant",
      "DisposableSet",
      "AsyncDisposableSet",
      "DisposableMap",
      "AsyncDisposableMap",
      "DisposableSlot",
      "AsyncDisposableSlot",
    ],
    "toolkit/web": ["listen", "timeout", "interval", "animationFrames", "abortController", "lock"],
    "toolkit/node": ["mkdtempDisposable", "mkdtempDisposableSync"],
  };
  const use = (entry, name) =>
    file(`import { ${name} } from "erm-polyfill/${entry}"; console.log(${name});`);
  const found = (code) =>
    Object.values(names)
      .flat()
      .filter((name) => quoted(name).test(code));

  test.each(Object.entries(names).flatMap(([entry, list]) => list.map((name) => [name, entry])))(
    "%s brings no other tool",
    (name, entry) => {
      expect(
        found(bundle(use(entry, name), { minify: true, external: ["node:*"], format: "esm" })),
      ).toEqual([name]);
    },
  );

  test.each(["asyncScope", "withinAsync", "errorsOf", "isDisposable", "isAsyncDisposable"])(
    "%s brings none of those",
    (name) => expect(found(bundle(use("toolkit", name), { minify: true }))).toEqual([]),
  );

  test.each([
    ["own", ["move", "unwrap"]],
    ["share", ["dup"]],
  ])("%s brings only its own kind of handle", (name, methods) => {
    const code = bundle(use("toolkit", name), { minify: true });
    expect(["move", "unwrap", "dup"].filter((method) => quoted(method).test(code))).toEqual(
      methods,
    );
  });

  test.each(Object.keys(bundlers))("%s takes a sync tool without the async code", async (name) => {
    const code = await bundlers[name](use("toolkit", "DisposableSlot"));
    expect(found(code)).toEqual(["DisposableSlot"]);
    expect(code).not.toMatch(/\bawait /);
  });
});
