// The recipes that need more than to be run: a signal, a compiler or a browser.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { connect } from "node:net";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { describe, expect, onTestFinished, test } from "vitest";
import { write } from "../../scripts/lib/files.js";
import { nodeBinary, requireHostTool as tool } from "../../scripts/lib/hosts.js";
import { compilers } from "./support/compilers.js";
import { file, folder, run } from "./support/consumer.js";
import { blocks, recipe } from "./support/docs.js";
import { serve } from "./support/server.js";
import { freePort, launch, resultAt } from "./support/webdriver.js";

describe("the graceful shutdown", () => {
  async function shutDown(signal, silentClients, source = recipe("shutdown.ts")) {
    const port = await freePort();
    const server = spawn(nodeBinary(20), [file(compilers.TypeScript(source, "es2022"))], {
      env: { PORT: port },
    });
    onTestFinished(() => server.kill("SIGKILL"));
    const log = [];
    await once(server.stdout, "data");
    server.stdout.on("data", (line) => log.push(`${line}`.trim()));
    // The silent ones come first and last, so that no order of turns could pass for side by side.
    for (const isSilent of [silentClients > 0, false, silentClients > 1]) {
      const client = connect({ port, host: "127.0.0.1", allowHalfOpen: isSilent });
      onTestFinished(() => client.destroy());
      await once(client, "data");
      client.on("data", (line) => log.push(`${line}`.trim()));
    }
    server.kill(signal);
    const [errors, [code]] = await Promise.all([text(server.stderr), once(server, "close")]);
    return { log, code, errors: errors.split("\n").filter(Boolean) };
  }

  test.each(["SIGINT", "SIGTERM"])(
    "on %s, closes the clients and then the pool",
    async (signal) => {
      const { log, ...rest } = await shutDown(signal, 0);
      expect([log, rest]).toEqual([["bye", "bye", "bye", "pool closed"], { code: 0, errors: [] }]);
    },
  );

  test("cuts off clients that never answer, and reports them and a failing pool", async () => {
    const source = recipe("shutdown.ts").replace(
      'console.log("pool closed")',
      '{ console.log("pool closed"); throw new Error("pool failed"); }',
    );
    const silent = expect.stringMatching(/^Error: 127.* did not hang up$/);
    expect(await shutDown("SIGTERM", 2, source)).toEqual({
      log: ["bye", "bye", "bye", "pool closed"],
      code: 1,
      errors: [silent, silent, "Error: pool failed"],
    });
  });
});

describe("the React component", () => {
  const dom = `const { window } = new (require("jsdom").JSDOM)();
    Object.assign(globalThis, { window, document: window.document, navigator: window.navigator });`;
  const render = (code) => run(nodeBinary(20), ["-r", file(dom, "cjs"), file(code)]);
  const compile = (source) =>
    tool("@babel/core").transformSync(source, {
      cwd: folder,
      filename: join(folder, "editor.tsx"),
      presets: ["@babel/preset-typescript"],
      plugins: [
        "babel-plugin-react-compiler",
        ["@babel/plugin-transform-react-jsx", { runtime: "automatic" }],
      ],
    }).code;

  test("does the same under React Compiler, without our plugin", () => {
    const index = blocks.findIndex(({ tags }) => tags.includes("react"));
    const code = compile(blocks[index].code);
    expect(code).toContain("react/compiler-runtime");
    expect(render(code)).toBe(blocks[index + 1].code);
  });

  test.each([
    ["dispose", "true\n"],
    ["clear", "false\n"],
  ])(
    "with a slot in `useState` and `%s` as the cleanup, a new member is disposed: %j",
    (method, printed) => {
      const source = `import { DisposableSlot, disposable } from "erm-polyfill/toolkit";
      import { StrictMode, useEffect, useState } from "react";
      import { flushSync } from "react-dom";
      import { createRoot } from "react-dom/client";
      function Search({ report }) {
        const [slot] = useState(() => new DisposableSlot());
        useEffect(() => { report(slot); return () => slot.${method}(); }, [slot, report]);
      }
      let latest;
      flushSync(() => createRoot(document.createElement("div")).render(<StrictMode><Search report={(slot) => { latest = slot; }} /></StrictMode>));
      console.log(latest.set(disposable(() => {})).disposed);`;
      expect(render(compile(source))).toBe(printed);
    },
  );
});

describe("loading the polyfill only where it is missing", () => {
  const cwd = join(folder, "lazy");
  write(join(cwd, "load.js"), recipe("load.js"));
  write(
    join(cwd, "out/index.html"),
    '<!doctype html><script type="module" src="load.js"></script>',
  );
  write(
    join(cwd, "app.js"),
    `const isSound = () => { try { new DisposableStack().use({ [Symbol.dispose]: (() => {}).bind(0) }); return true; } catch { return false; } };
    const hasFetched = performance.getEntriesByType("resource").some(({ name }) => name.includes("/auto-"));
    console.log(isSound());
    globalThis.result = { isSound: isSound(), hasFetched };`,
  );
  tool("esbuild").buildSync({
    entryPoints: [join(cwd, "load.js")],
    outdir: join(cwd, "out"),
    bundle: true,
    splitting: true,
    format: "esm",
  });

  test.each([
    ["WebKit", true],
    ["Chromium", false],
  ])("%s works, and fetches it: %s", async (name, hasFetched) => {
    const [server, browser] = [await serve(join(cwd, "out")), await launch(name)];
    onTestFinished(server.close);
    onTestFinished(browser.close);
    expect(await resultAt(browser, `${server.origin}/index.html`)).toEqual({
      isSound: true,
      hasFetched,
    });
  });

  test("Node 22 gets sound classes, and Node 24 keeps its faulty ones", () => {
    expect([22, 24].map((version) => run(nodeBinary(version), [join(cwd, "load.js")]))).toEqual([
      "true\n",
      "false\n",
    ]);
  });
});
