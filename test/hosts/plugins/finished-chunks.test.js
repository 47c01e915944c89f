// What the Vite plugin adds to a build by Vite, Rollup or Rolldown. The output runs on Node 16, a
// host without the feature.
import { randomUUID } from "node:crypto";
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { write } from "../../../scripts/lib/files.js";
import { hostModules, nodeBinary, requireHostTool as tool } from "../../../scripts/lib/hosts.js";
import { run } from "../support/consumer.js";
import { node } from "../support/engines.js";
import {
  app,
  build,
  bundlers,
  copiesIn,
  isThere,
  plugin,
  print,
} from "../support/finished-build.js";

describe.each(Object.keys(bundlers))("%s", (name) => {
  test.each(["esnext", "es2020"])("a lazy manual chunk stays lazy, for %s", async (target) => {
    const files = {
      "main.js": `globalThis.load = () => import("./chart.js"); ${print(isThere, "!!globalThis.chart")}`,
      "chart.js": `class Chart { #size = ${isThere}; } globalThis.chart = new Chart();`,
    };
    const manualChunks = (id) => (id.endsWith("chart.js") ? "chart" : undefined);
    const { start } = await build(name, files, { target, output: { manualChunks } });
    expect(start()).toEqual([true, false]);
  });

  test("30 lazy routes share one copy", async () => {
    const routes = Array.from({ length: 30 }, (_, index) => `./route${index}.js`);
    const loads = routes.map((path) => `import("${path}")`);
    const { code, start } = await build(name, {
      ...Object.fromEntries(routes.map((path) => [path, `export default ${isThere};`])),
      "main.js": `Promise.all([${loads}]).then((all) => { ${print("all.every((each) => each.default)")} });`,
    });
    expect([start(), copiesIn(code), Object.keys(code).length]).toEqual([[true], 1, 31]);
  });

  test("of two chunks in a cycle, the one that runs first has it", async () => {
    const files = {
      "main.js": 'import "./a.js";',
      "a.js": `import "./b.js"; export function check() { return ${isThere}; }`,
      "b.js": `import { check } from "./a.js"; ${print("check()")}`,
    };
    const { start } = await build(name, files, { output: { preserveModules: true }, onwarn() {} });
    expect(start()).toEqual([true]);
  });

  test("`preserveModules` keeps the paths", async () => {
    const files = { "main.js": 'import "./deep/a.js";', "deep/a.js": print(isThere) };
    const { code, start } = await build(name, files, { output: { preserveModules: true } });
    expect([start(), Object.keys(code).sort()]).toEqual([[true], ["deep/a.js", "main.js"]]);
  });

  test("a mention that tree-shaking removes costs nothing", async () => {
    const { code } = await build(name, {
      "main.js": `import { used } from "./a.js"; ${print("used()")}`,
      "a.js": "export const used = () => Date.now(), unused = () => new DisposableStack();",
    });
    expect(copiesIn(code)).toBe(0);
  });

  test.each([
    ["no import", ""],
    ["an import", 'import { EOL } from "node:os"; console.log(EOL); '],
    ["an import, compact", 'import os from "node:os"; console.log(os.EOL); ', name === "Rollup"],
  ])("the source map is right in a chunk with %s", async (_, head, compact) => {
    const main = `${head}const fail = () => { throw new Error(typeof Symbol.dispose); }; fail();`;
    const options = {
      external: ["node:os"],
      output: { sourcemap: true, ...(compact && { compact }) },
    };
    const { dir } = await build(name, { "main.js": main }, options);
    expect(() => run(nodeBinary(16), ["--enable-source-maps", join(dir, "main.js")])).toThrow(
      new RegExp(`Error: symbol\\s+at .*main\\.js:1:${main.indexOf("new Error") + 1}\\b`),
    );
  });

  test("a module's own `Symbol` counts once the bundler has renamed it", async () => {
    const { start } = await build(name, {
      "main.js": `import { key } from "./key.js"; ${print("typeof key", "typeof Symbol.iterator")}`,
      "key.js": "const { Symbol } = globalThis; export const key = Symbol.dispose;",
    });
    expect(start()).toEqual(["symbol", "symbol"]);
  });

  test.each(["iife", "umd"])(
    "in %s, the app's `intro` stays, with its directive",
    async (format) => {
      const files = { "main.js": print("(function () { return !this; })()", "word", isThere) };
      const intro = async () => '"use strict"; const word = "mine"';
      const output = { format, intro, strict: false, entryFileNames: "main.cjs" };
      expect((await build(name, files, { output })).start("main.cjs")).toEqual([
        true,
        "mine",
        true,
      ]);
    },
  );

  test("an `iife` that only imports our names is as it is without the plugin", async () => {
    const files = { "main.js": 'import { dispose } from "erm-polyfill"; console.log(dispose);' };
    const options = { cwd: join(app, randomUUID()), output: { format: "iife" } };
    const codeWith = async (more) => (await build(name, files, { ...options, ...more })).code;
    expect(await codeWith()).toEqual(await codeWith({ plugins: [] }));
  });

  test("a shebang and a directive stay first", async () => {
    const isStrict = "(function () { return !this; })()";
    const files = { "main.js": `#!/usr/bin/env node\n${print(isStrict, isThere)}` };
    const output = { format: "cjs", strict: true, entryFileNames: "main.cjs" };
    const { code, start } = await build(name, files, { output });
    expect(code["main.cjs"]).toMatch(/^#!\/usr\/bin\/env node\s+["']use strict/);
    expect(start("main.cjs")).toEqual([true, true]);
  });

  test("a chunk's hash changes when it gets the polyfill", async () => {
    const files = { "main.js": print(isThere) };
    const options = { cwd: join(app, randomUUID()), output: { entryFileNames: "[hash].js" } };
    const namesWith = async (more) =>
      Object.keys((await build(name, files, { ...options, ...more })).code);
    expect(await namesWith()).toEqual(await namesWith());
    expect(await namesWith()).not.toEqual(await namesWith({ plugins: [] }));
  });

  test.each([[[]], [["erm-polyfill"]]])(
    "a named import in a chunk that runs first gives the global class; external: %j",
    async (external) => {
      const files = {
        "main.js": `import { Named } from "./library.js"; ${print("Named === DisposableStack")}`,
        "library.js":
          'import { DisposableStack } from "erm-polyfill"; export const Named = [DisposableStack].pop();',
      };
      const manualChunks = (id) => (/library|erm-polyfill/.test(id) ? "vendor" : undefined);
      const { start } = await build(name, files, { external, output: { manualChunks } });
      expect(start()).toEqual([true]);
    },
  );

  test("an app that imports /auto in time has one copy, which /implementation gives", async () => {
    const { code, start } = await build(name, {
      "main.js": `import "erm-polyfill/auto"; import { DisposableStack as Ours } from "erm-polyfill/implementation";
        ${print("Ours === DisposableStack")}`,
    });
    expect([start(), copiesIn(code)]).toEqual([[true], 1]);
  });

  test.each(["esnext", "es2015"])(
    "a chunk may have variables named like globals, for %s",
    async (target) => {
      const names =
        "Error JSON Object Promise Reflect String Symbol TypeError WeakMap WeakSet".split(" ");
      const files = {
        "main.js": `var ${names.map((each) => `${each} = Math.random()`)};
        globalThis.kept = () => [${names}]; import("./lazy.js");`,
        "lazy.js": `const stack = new AsyncDisposableStack();
        for (const error of ["text", { code: 1 }]) stack.defer(() => { throw error; });
        stack.disposeAsync().catch(({ stack }) => { ${print('stack.includes("text")', 'stack.includes("code")')} });`,
      };
      expect((await build(name, files, { target })).start()).toEqual([true, true]);
    },
  );
});

describe.each(["Vite 7", "Vite 8", "Rolldown"])("%s", (name) => {
  test("the polyfill is compiled for the target", async () => {
    const files = { "main.js": `console.log(${isThere});` };
    const output = { format: "cjs", entryFileNames: "main.cjs" };
    const { dir } = await build(name, files, { target: "es2015", output });
    write(join(dir, "self.cjs"), "global.self = global;");
    expect(run(nodeBinary(6), ["-r", join(dir, "self.cjs"), join(dir, "main.cjs")])).toBe("true\n");
  });
});

test.each(["Vite 8", "Rolldown"])(
  "in %s, a file that `moduleTypes` makes text keeps it",
  async (name) => {
    const text = "{ using stack = new DisposableStack(); }";
    const files = {
      "main.js": `import text from "./a.text.js"; ${print("text")}`,
      "a.text.js": text,
    };
    const { start } = await build(name, files, { moduleTypes: { ".text.js": "text" } });
    expect(start()).toEqual([text]);
  },
);

test.each(["vite-7", "vite"])("in %s, a rebuild gives what a fresh build gives", async (name) => {
  const cwd = join(app, randomUUID());
  const [main, lazy] = [join(cwd, "main.js"), join(cwd, "lazy.js")];
  write(main, 'import("./lazy.js");');
  write(lazy, print("1"));
  const start = (outDir, watch) =>
    tool(name).build({
      root: cwd,
      configFile: false,
      logLevel: "error",
      plugins: [plugin("vite")()],
      build: {
        ssr: main,
        outDir,
        watch,
        rollupOptions: { output: { chunkFileNames: "[name].js" } },
      },
    });
  const codeIn = (dir) =>
    ["main.js", "lazy.js"].map((path) => readFileSync(join(cwd, dir, path), "utf8"));
  const watcher = await start("watched", {});
  onTestFinished(() => watcher.close());
  await expect.poll(() => codeIn("watched").length, { timeout: 30_000 }).toBe(2);
  for (const [code, copies] of [
    [print(isThere), 1],
    [print("2"), 0],
  ]) {
    write(lazy, code);
    await start("fresh");
    expect(copiesIn(codeIn("fresh"))).toBe(copies);
    // The watcher may not have been ready for the first write.
    const rebuilt = () => write(lazy, code) ?? codeIn("watched");
    await expect.poll(rebuilt, { timeout: 30_000, interval: 1000 }).toEqual(codeIn("fresh"));
  }
});

test.each(["vite-6", "vite"])(
  "in %s, one plugin object serves a dev server and a build",
  async (name) => {
    const root = join(app, randomUUID());
    write(join(root, "main.js"), print(isThere));
    const config = { root, configFile: false, logLevel: "error", plugins: [plugin("vite")()] };
    let server;
    // The dev server starts in the middle of the first build, and the second build starts after it.
    const starter = {
      name: "starter",
      async buildStart() {
        const options = { middlewareMode: true, ws: false, watch: null };
        server = await tool(name).createServer({
          ...config,
          server: options,
          optimizeDeps: { noDiscovery: true },
        });
        onTestFinished(() => server.close());
      },
    };
    for (const plugins of [[...config.plugins, starter], config.plugins]) {
      await tool(name).build({ ...config, plugins, build: { ssr: "main.js" } });
      expect(node(16)(join(root, "dist/main.js"))).toEqual([true]);
    }
    expect(copiesIn([(await server.transformRequest("/main.js")).code])).toBe(1);
  },
);

test.each([
  [["safari14"]],
  // What plugin-legacy sets for modern browsers.
  [["es2020", "edge79", "firefox67", "chrome64", "safari12"]],
])("Vite 7 compiles the polyfill for %j without a warning", async (target) => {
  const cwd = join(app, randomUUID());
  write(join(cwd, "main.js"), print(isThere));
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(join(hostModules, "vite-7"), join(cwd, "node_modules/vite"));
  const onwarn = vi.fn();
  const { code, start } = await build("Vite 7", {}, { cwd, target, onwarn });
  expect([start(), onwarn.mock.calls]).toEqual([[true], []]);
  expect(code["main.js"]).not.toContain("this.#");
});

// No hook tells an output its own target, so the manual asks for this.
test("two configurations of Rolldown, each with its own plugin object, keep their targets", async () => {
  const input = join(app, randomUUID(), "main.js");
  write(input, print(isThere));
  const results = await tool("rolldown").build(
    ["es2017", "es2022"].map((target) => ({
      input,
      write: false,
      transform: { target },
      plugins: [plugin("vite")()],
    })),
  );
  expect(results.map(({ output }) => output[0].code.includes("this.#"))).toEqual([false, true]);
});

test("a minified library by Vite 8 keeps a banner that is a plain comment", async () => {
  const root = join(app, randomUUID());
  write(join(root, "main.js"), `export const isThere = ${isThere};`);
  const [{ output }] = await tool("vite").build({
    root,
    configFile: false,
    logLevel: "error",
    plugins: [plugin("vite")()],
    build: {
      lib: { entry: "main.js", formats: ["es"] },
      rollupOptions: { output: { banner: "// @ts-nocheck" } },
    },
  });
  expect([output[0].code.split("\n")[0], copiesIn([output[0].code])]).toEqual([
    "// @ts-nocheck",
    1,
  ]);
});
