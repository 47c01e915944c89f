// Vite's dev server and builds in WebKit, a browser without the feature, and its SSR and Vitest on
// Node.
import { rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { root, toolPath, write } from "../../../scripts/lib/files.js";
import { hostModules, nodeBinary, requireHostTool as tool } from "../../../scripts/lib/hosts.js";
import { run } from "../support/consumer.js";
import { recipe } from "../support/docs.js";
import { node } from "../support/engines.js";
import { createApp, entries } from "../support/plugin-app.js";
import { serve } from "../support/server.js";
import { freePort, launch, resultAt } from "../support/webdriver.js";

const isThere = 'typeof Symbol.dispose === "symbol"';
const mounting = (code) => `${code} window.result = [document.body.textContent.trim() === "true"];`;
const lowered = "try { using _keys = [].keys(); return true; } catch { return false; }";
const pages = {
  "worker.js": `new Worker(new URL("./thread.js", import.meta.url), { type: "module" })
    .onmessage = ({ data }) => { window.result = [data]; };`,
  "with-vue.js": mounting(
    'import { createApp } from "vue"; import App from "./App.vue"; createApp(App).mount(document.body);',
  ),
  "with-svelte.js": mounting(
    'import { mount } from "svelte"; import App from "./App.svelte"; mount(App, { target: document.body });',
  ),
  "plain-vue.js": mounting(
    'import { createApp } from "vue"; import App from "./Plain.vue"; createApp(App).mount(document.body);',
  ),
  "using-dependency.js": 'import isSound from "using-dependency"; window.result = [isSound];',
  "no-import.js": `window.result = [${isThere}];`,
  "copies.js": `import { DisposableStack as Named } from "erm-polyfill"; import "cjs-dependency";
    window.result = [Named === globalThis.DisposableStack];`,
};
const allNames = [...entries, ...Object.keys(pages).map((path) => path.replace(".js", ""))];
const spec = (extension) => `import { expect, test } from "vitest";
  test("${extension}", () => { { using stack = new DisposableStack(); expect(stack.disposed).toBe(false); } });`;

const { app, remove } = createApp({
  ...pages,
  ...Object.fromEntries(
    allNames.map((name) => [
      `${name}.html`,
      `<!doctype html><body><script type="module" src="/${name}.js"></script>`,
    ]),
  ),
  "thread.js": `postMessage(${isThere});`,
  "App.vue": `<script setup lang="ts">const isSound: boolean = ${isThere};</script>
    <template><p>{{ isSound }}</p></template><style>/* DisposableStack */ p { color: red }</style>`,
  "Plain.vue": `<script setup>function check() { ${lowered} }
const isSound = check();</script><template><p>{{ isSound }}</p></template>`,
  "App.svelte": `<script>const isSound = ${isThere};</script><p>{isSound}</p><style>p { color: red }</style>`,
  "server.js":
    'export const isSound = typeof DisposableStack === "function"; console.log(isSound);',
  "a.test.js": spec("js"),
  "a.test.ts": spec("ts"),
  "vite.config.js": recipe("vite.config.js"),
  // As the manual once had it.
  "oxc.config.js": `import config from "./vite.config.js";
    export default { ...config, oxc: { target: "es2022", include: /\\.[cm]?[jt]sx?$/, exclude: /node_modules/ } };`,
  "without.config.js": `import config from "./oxc.config.js"; export default { ...config, plugins: [] };`,
});
for (const name of ["vue", "svelte", "vite"])
  symlinkSync(join(hostModules, name), join(app, "node_modules", name));
write(join(app, "node_modules/using-dependency/package.json"), '{ "type": "module" }');
write(
  join(app, "node_modules/using-dependency/index.js"),
  `export default (() => { ${lowered} })();`,
);
symlinkSync(join(root, "node_modules/vitest"), join(app, "node_modules/vitest"));

let browser;
beforeAll(async () => {
  browser = await launch("WebKit");
});
afterAll(async () => {
  await browser?.close();
  remove();
});

describe.each([
  { title: "with the plugin", config: "vite.config.js", isOn: true },
  { title: "with it and the `oxc` option", config: "oxc.config.js", isOn: true },
  { title: "without it", config: "without.config.js", isOn: false },
])("$title", ({ config, isOn }) => {
  // Without the plugin, their `using` is a syntax error.
  const names = allNames.filter((name) => isOn || !/plain-vue|using-dependency/.test(name));
  const options = async () => ({
    root: app,
    configFile: join(app, config),
    cacheDir: join(app, "node_modules", `.vite-${config}`),
    logLevel: "error",
    plugins: [
      tool("@vitejs/plugin-vue").default(),
      tool("@sveltejs/vite-plugin-svelte").svelte({ configFile: false }),
    ],
  });

  async function expectPages(origin) {
    const results = {};
    for (const name of names) [results[name]] = await resultAt(browser, `${origin}/${name}.html`);
    expect(results).toEqual(Object.fromEntries(names.map((name) => [name, isOn])));
  }

  test("the dev server, with pre-bundled dependencies", async () => {
    const port = await freePort();
    const server = await tool("vite").createServer({
      ...(await options()),
      server: { host: "127.0.0.1", port, watch: null, fs: { strict: false } },
    });
    onTestFinished(() => server.close());
    await server.listen();
    await expectPages(`http://127.0.0.1:${port}`);
    expect(Object.keys(server.environments.client.depsOptimizer.metadata.optimized)).toEqual(
      expect.arrayContaining(["esm-dependency", "cjs-dependency"]),
    );
  });

  test.each(names)("a build of %s.html", async (name) => {
    const outDir = join(app, `out-${config}-${name}`);
    await tool("vite").build({
      ...(await options()),
      build: { outDir, target: "safari16", rollupOptions: { input: join(app, `${name}.html`) } },
    });
    const server = await serve(outDir);
    onTestFinished(server.close);
    expect(await resultAt(browser, `${server.origin}/${name}.html`)).toEqual([isOn]);
  });

  test("SSR, in a build and in the dev server", async () => {
    const outDir = join(app, `ssr-${config}`);
    await tool("vite").build({ ...(await options()), build: { outDir, ssr: "server.js" } });
    expect(node(20)(join(outDir, "server.js"))).toBe(isOn);
    const program = `const { createServer } = await import(${JSON.stringify(tool.resolve("vite"))});
      const server = await createServer({ configFile: "${config}", logLevel: "error", optimizeDeps: { noDiscovery: true },
        server: { middlewareMode: true, ws: false, watch: null } });
      await server.ssrLoadModule("/server.js"); await server.close();`;
    expect(run(nodeBinary(20), ["--input-type=module", "-e", program], { cwd: app })).toBe(
      `${isOn}\n`,
    );
  });

  test("Vitest, on .js and .ts files", () => {
    const runVitest = () =>
      run(nodeBinary(20), [toolPath("vitest"), "run", "--config", config], { cwd: app });
    if (isOn) expect(runVitest()).toMatch(/Tests +2 passed/);
    else expect(runVitest).toThrow(/Tests +2 failed[\s\S]*DisposableStack is not defined/);
  });
});

test.each(["vite-7", "vite"])(
  "%s lowers `using` in an app whose own Vite is 7, and renames nothing needlessly",
  async (name) => {
    const old = createApp({
      "text.js": `class Name {} const make = () => { class Name {} return Name; };
      console.log(JSON.stringify([make().name, make() !== Name, \`{ using a = 1 }\`.length]));`,
    });
    onTestFinished(old.remove);
    symlinkSync(join(hostModules, "vite-7"), join(old.app, "node_modules/vite"));
    const plugins = [old.plugin("vite")()];
    await tool(name).build({
      root: old.app,
      logLevel: "error",
      plugins,
      build: { ssr: "using.js", target: "esnext" },
    });
    expect(node(16)(join(old.app, "dist/using.js"))).toBe(true);

    const server = await tool(name).createServer({
      root: old.app,
      plugins,
      optimizeDeps: { noDiscovery: true },
      server: { middlewareMode: true, ws: false, watch: null },
    });
    onTestFinished(() => server.close());
    expect((await server.transformRequest("/text.js", { ssr: true })).code).toContain(
      "{ class Name {} return Name; }",
    );
  },
);

test.each([
  ["vite-6", false],
  ["vite-7", false],
  ["vite-7", true],
])("%s can run a `using` before its module, in a cycle; keepNames: %s", async (name, keepNames) => {
  const { app, plugin, remove } = createApp({
    "first.js": `"use strict"; import { early } from "./second.js";
      // The helpers must not take this for the global.
      export const Symbol = {};
      export function run() { const named = () => { ${lowered} }; return named(); }
      console.log(early);`,
    "second.js": 'import { run } from "./first.js"; export const early = run();',
  });
  onTestFinished(remove);
  symlinkSync(join(hostModules, name), join(app, "node_modules/vite"));
  await tool(name).build({
    root: app,
    logLevel: "error",
    esbuild: { keepNames },
    plugins: [plugin("vite")()],
    build: { ssr: "first.js" },
  });
  expect(node(16)(join(app, "dist/first.js"))).toBe(true);
});

test.each([true, false])(
  "in the dev server, a CommonJS dependency can require our subpaths; plugin: %s",
  async (isOn) => {
    const { app, plugin, remove } = createApp({
      "node_modules/library/package.json": "{}",
      "node_modules/library/index.js": `require("erm-polyfill/auto/symbols");
      module.exports = require("erm-polyfill/toolkit").isDisposable(new (require("erm-polyfill").DisposableStack)());`,
      "index.html":
        '<!doctype html><script type="module">import isSound from "library"; window.result = [isSound];</script>',
    });
    const server = await tool("vite").createServer({
      root: app,
      logLevel: "error",
      plugins: [isOn && plugin("vite")()],
      server: { host: "127.0.0.1", port: await freePort(), watch: null },
    });
    onTestFinished(() => server.close().then(remove));
    await server.listen();
    expect(await resultAt(browser, server.resolvedUrls.local[0])).toEqual([true]);
  },
);

test("a server's bundle that leaves all packages external needs none for `using`", async () => {
  const { app, plugin, remove } = createApp();
  onTestFinished(remove);
  symlinkSync(join(hostModules, "vite"), join(app, "node_modules/vite"));
  await tool("vite").build({
    root: app,
    logLevel: "error",
    plugins: [plugin("vite")()],
    build: { ssr: "using.js", rollupOptions: { external: /^[@\w]/ } },
  });
  rmSync(join(app, "node_modules/erm-polyfill"));
  expect(node(16)(join(app, "dist/using.js"))).toBe(true);
});

test.each([
  ["a module, with `oxc: false`", '<script type="module" src="/using.js"></script>'],
  [
    "a classic worker",
    '<script>new Worker("/classic.js").onmessage = ({ data }) => { window.result = [data]; };</script>',
  ],
])("the dev server's compiled `using` needs no helper in %s", async (_, html) => {
  const { app, plugin, remove } = createApp({
    "index.html": `<!doctype html>${html}`,
    "classic.js": `postMessage((() => { ${lowered} })());`,
  });
  symlinkSync(join(hostModules, "vite"), join(app, "node_modules/vite"));
  const server = await tool("vite").createServer({
    root: app,
    logLevel: "error",
    oxc: false,
    plugins: [plugin("vite")()],
    server: { host: "127.0.0.1", port: await freePort(), watch: null, fs: { strict: false } },
  });
  onTestFinished(() => server.close().then(remove));
  await server.listen();
  expect(await resultAt(browser, server.resolvedUrls.local[0])).toEqual([true]);
});

describe("the dev server, on files that are no modules", () => {
  const umd = `"use strict"; (function (root, make) { typeof module === "object" ? (module.exports = make()) : (root.umd = make()); })(globalThis, () => ${isThere});`;
  const load =
    'const script = document.createElement("script"); script.src = url; script.onload = () => { window.result = [umd]; }; document.body.append(script);';
  let server;
  beforeAll(async () => {
    server = await tool("vite").createServer({
      root: app,
      logLevel: "error",
      server: { host: "127.0.0.1", port: await freePort(), watch: null, fs: { strict: false } },
      optimizeDeps: { noDiscovery: true },
    });
    await server.listen();
  });
  afterAll(() => server.close());

  // The result tells whether the script ran, and whether it had the polyfill.
  test.each([
    [
      "imported",
      umd,
      '<script type="module">import "/FILE"; window.result = [umd];</script>',
      true,
    ],
    ["as-url", umd, `<script type="module">import url from "/FILE?url"; ${load}</script>`, false],
    [
      "both",
      umd,
      `<script type="module">import "/FILE"; import url from "/FILE?url"; delete window.umd; ${load}</script>`,
      true,
    ],
    [
      "classic",
      `// Symbol.dispose\nvar top_level = ${isThere};`,
      '<script src="/FILE"></script><script>window.result = [top_level];</script>',
      false,
    ],
  ])("%s", async (name, script, html, hasPolyfill) => {
    write(join(app, `${name}.js`), script);
    write(
      join(app, `${name}.html`),
      `<!doctype html><body>${html.replaceAll("FILE", `${name}.js`)}`,
    );
    expect(await resultAt(browser, `${server.resolvedUrls.local[0]}${name}.html`)).toEqual([
      hasPolyfill,
    ]);
  });
});
