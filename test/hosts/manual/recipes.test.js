// The recipes that need more than to be run: a signal or a compiler.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { Agent, get } from "node:http";
import { connect } from "node:net";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { describe, expect, onTestFinished, test } from "vitest";
import { nodeBinary, requireHostTool as tool } from "../../../scripts/lib/hosts.js";
import { compilers } from "../support/compilers.js";
import { file, folder, run } from "../support/consumer.js";
import { blocks, recipe } from "../support/docs.js";
import { freePort } from "../support/webdriver.js";

describe("the graceful shutdown", () => {
  const host = "127.0.0.1";

  function start(port, source = recipe("shutdown.ts")) {
    const server = spawn(nodeBinary(20), [file(compilers.TypeScript(source, "es2022"))], {
      env: { PORT: port },
    });
    onTestFinished(() => server.kill("SIGKILL"));
    const end = Promise.all([text(server.stderr), once(server, "close")]);
    return {
      server,
      ended: end.then(([errors, [code]]) => ({ code, errors: errors.split("\n").filter(Boolean) })),
    };
  }

  /**
   * Signals a server that has a running request, a WebSocket, and the clients that `more` connects.
   */
  async function shutDown(signal, { source, more } = {}) {
    const port = await freePort();
    const { server, ended } = start(port, source);
    await once(server.stdout, "data");
    const log = [];
    server.stdout.on("data", (line) => log.push(`${line}`.trim()));
    // These come first, so that clients which took turns would wait for them.
    await more?.(port);
    const webSocket = new (tool("ws"))(`ws://${host}:${port}`);
    await once(webSocket, "open");
    const agent = new Agent({ keepAlive: true });
    const [response] = await once(get({ host, port, agent }), "response");
    const answer = text(response).then((body) => log.push(body));
    server.kill(signal);
    log.unshift((await once(webSocket, "close"))[0]);
    server.kill(signal);
    await answer;
    return { ...(await ended), log };
  }

  test.each(["SIGINT", "SIGTERM"])(
    "on %s, even twice, lets the clients finish and then closes the pool",
    async (signal) => {
      expect(await shutDown(signal)).toEqual({
        log: [1001, "found a row", "pool closed"],
        code: 0,
        errors: [],
      });
    },
  );

  test("cuts off clients that never answer, and reports them and a failing pool", async () => {
    const source = recipe("shutdown.ts").replace(
      'console.log("pool closed")',
      '{ console.log("pool closed"); throw new Error("pool failed"); }',
    );
    async function more(port) {
      const halfway = connect({ host, port }).on("error", () => {});
      halfway.write("GET / HTTP/1.1\r\n");
      const deaf = new (tool("ws"))(`ws://${host}:${port}`);
      await once(deaf, "open");
      deaf.pause();
      onTestFinished(() => {
        halfway.destroy();
        deaf.terminate();
      });
    }
    const late = expect.stringMatching(/^Error: 127.* missed the deadline$/);
    expect(await shutDown("SIGTERM", { source, more })).toEqual({
      log: [1001, "found a row", "pool closed"],
      code: 1,
      errors: [late, late, "Error: pool failed"],
    });
  });

  test("closes the pool if the port is taken", async () => {
    const port = await freePort();
    await once(start(port).server.stdout, "data");
    const { server, ended } = start(port);
    expect(await text(server.stdout)).toBe("pool closed\n");
    expect(await ended).toEqual({ code: 1, errors: [expect.stringContaining("EADDRINUSE")] });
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
