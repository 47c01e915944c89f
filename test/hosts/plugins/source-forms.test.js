// The Vite plugin changes nothing in a module but its `using`. So each row must print the same with
// the plugin and without it. Both run where `using` is built in: in Chromium, or on Node 26.
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { write } from "../../../scripts/lib/files.js";
import { hostModules, requireHostTool as tool } from "../../../scripts/lib/hosts.js";
import { node } from "../support/engines.js";
import { createApp } from "../support/plugin-app.js";
import { freePort, launch, resultAt } from "../support/webdriver.js";
import { otherFiles, rows } from "./source-forms/rows.js";

const { app, plugin, remove } = createApp();
let browser;
beforeAll(async () => {
  browser = await launch("Chromium");
});
afterAll(async () => {
  await browser?.close();
  remove();
});

/** The rows that fail without the plugin too. vite.test.js has the cycle for Vite 7's builds. */
const notBuiltBy7 = /^(accessors|cycle|direct-eval|import-defer|early-return|regexp-mod)|\.cts$/;
const unsupported = {
  "vite-7": {
    "a page": notBuiltBy7,
    "a server": notBuiltBy7,
    "the dev server": /^(accessors|decorators\.js|import-defer)|\.c[jt]s$/,
  },
  vite: { "the dev server": /^(accessors|decorators|import-defer)\.js|\.c[jt]s$/ },
};

/** Loads the rows one by one, and gives what each prints and how many disposals it has made. */
const mainOf = (names) => `const printed = {};
  async function load(name, importRow) {
    globalThis.disposals = 0;
    try { printed[name] = JSON.stringify([await (await importRow()).default, disposals]); }
    catch (error) { printed[name] = "failed: " + error; }
  }
  ${names.map((name) => `await load("${name}", () => import("./${name}"));`).join("\n")}
  globalThis.result = printed;
  console.log(JSON.stringify(printed));`;

async function resultOfPage(server) {
  onTestFinished(() => server.close());
  return resultAt(browser, server.resolvedUrls.local[0]);
}

const address = async () => ({ host: "127.0.0.1", port: await freePort() });

const ways = {
  async "a page"(vite, config) {
    await vite.build(config);
    return resultOfPage(await vite.preview({ ...config, preview: await address() }));
  },
  async "a server"(vite, config) {
    await vite.build({ ...config, ssr: { noExternal: true }, build: { ssr: "main.js" } });
    return node(26)(join(config.root, "dist/main.js"));
  },
  async "the dev server"(vite, config) {
    const server = await vite.createServer({
      ...config,
      optimizeDeps: { noDiscovery: true },
      server: { ...(await address()), watch: null, hmr: false, fs: { strict: false } },
    });
    return resultOfPage(await server.listen());
  },
};

describe.each(Object.keys(unsupported))("%s", (name) => {
  test.each(Object.keys(ways))("%s", async (way) => {
    const root = join(app, `${name}-${way.replaceAll(" ", "-")}`);
    const names = Object.keys(rows).filter((row) => !unsupported[name][way]?.test(row));
    const files = {
      ...rows,
      ...otherFiles,
      "package.json": '{ "type": "module" }',
      "main.js": mainOf(names),
      "index.html": '<!doctype html><script type="module" src="/main.js"></script>',
    };
    for (const [path, code] of Object.entries(files)) write(join(root, path), code);
    symlinkSync(join(hostModules, name), join(root, "node_modules/vite"));
    const start = (plugins) =>
      ways[way](tool(name), { root, configFile: false, logLevel: "silent", plugins });

    const plain = await start([]);
    expect(Object.entries(plain).filter(([, text]) => !/,[1-9]]$/.test(text))).toEqual([]);

    const uncompiled = [];
    const afterUs = {
      name: "after-us",
      enforce: "post",
      transform(code, id) {
        // Rolldown compiles a .cts file after the plugins.
        if (/\busing lease\b/.test(code) && !id.endsWith(".cts")) uncompiled.push(id);
      },
    };
    expect(await start([plugin("vite")(), afterUs])).toEqual(plain);
    expect(uncompiled).toEqual([]);
  });
});
