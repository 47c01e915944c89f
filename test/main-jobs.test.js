// Each entry point does its main job, on the built package. A new one needs its test here.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { readJson, root, write } from "../scripts/lib/files.js";
import { createApp, run } from "./support/app.js";
import { evaluate, hideSymbols, realm } from "./support/node.js";

const require = createRequire(import.meta.url);

const useStack = `const log = [], stack = new DisposableStack();
  stack.defer(() => log.push("first"));
  stack.defer(() => log.push("second"));
  stack.dispose();`;
const printLog = "console.log(JSON.stringify(log));";
const disposed = ["second", "first"];

const app = createApp({
  "main.js": useStack + printLog,
  "leak.ts": "export function leak() { const stack = new DisposableStack(); stack.defer(leak); }",
  "tsconfig.json": '{ "compilerOptions": { "lib": ["esnext"], "types": [] } }',
});
const main = join(app, "main.js");

/**
 * `build` gets the plugin or nothing, and writes the app to a file. Only with the plugin does that
 * run.
 */
async function expectPluginToAddIt(entry, build) {
  const path = join(app, `${entry.split("/").pop()}.cjs`);
  await build(undefined, path);
  expect(() => run(path)).toThrow("DisposableStack is not defined");
  await build((await import(entry)).default, path);
  expect(run(path)).toEqual(disposed);
}

const givesClasses = (entry) => {
  const code = `import { DisposableStack } from "${entry}"; ${useStack} ${printLog}`;
  expect(evaluate(code)).toEqual(disposed);
};

const jobs = {
  ".": givesClasses,
  "./implementation": givesClasses,

  "./auto"(entry) {
    expect(evaluate(`import "${entry}"; ${useStack} ${printLog}`)).toEqual(disposed);
  },

  "./auto/symbols"(entry) {
    const types = evaluate(`${hideSymbols} await import("${entry}");
      console.log(JSON.stringify([Symbol.dispose, Symbol.asyncDispose, globalThis.DisposableStack].map((it) => typeof it)));`);
    expect(types).toEqual(["symbol", "symbol", "undefined"]);
  },

  "./auto/ensure"(entry) {
    const code = `import { ensureInstalled } from "${entry}"; ${useStack} ensureInstalled(); ${printLog}`;
    expect(evaluate(code)).toEqual(disposed);
  },

  "./toolkit"(entry) {
    const log = evaluate(`import { disposable, scope } from "${entry}";
      const log = [];
      scope((stack) => { for (const word of ["first", "second"]) stack.use(disposable(() => log.push(word))); });
      ${printLog}`);
    expect(log).toEqual(disposed);
  },

  "./toolkit/web"(entry) {
    const log = evaluate(`import { listen } from "${entry}";
      const log = [], target = new EventTarget();
      const listener = listen(target, "ping", () => log.push("heard"));
      target.dispatchEvent(new Event("ping"));
      listener.dispose();
      target.dispatchEvent(new Event("ping"));
      ${printLog}`);
    expect(log).toEqual(["heard"]);
  },

  "./toolkit/node"(entry) {
    const log = evaluate(`import { existsSync, writeFileSync } from "node:fs";
      import { mkdtempDisposable, mkdtempDisposableSync } from "${entry}";
      const log = [];
      for (const [make, key] of [[mkdtempDisposableSync, Symbol.dispose], [mkdtempDisposable, Symbol.asyncDispose]]) {
        const directory = await make(${JSON.stringify(join(app, "temporary-"))});
        writeFileSync(directory.path + "/file", "");
        await directory[key]();
        log.push(existsSync(directory.path));
      }
      ${printLog}`);
    expect(log).toEqual([false, false]);
  },

  "./toolkit/leaks"(entry) {
    const log = evaluate(`import { trackLeaks } from "${entry}";
      import { disposable } from "erm-polyfill/toolkit";
      const tracker = trackLeaks();
      disposable(() => {}).dispose();
      disposable(() => {});
      const log = tracker.leaks().map(({ kind }) => kind);
      ${printLog}`);
    expect(log).toEqual(["disposable"]);
  },

  "./plugin/vite": (entry) =>
    expectPluginToAddIt(entry, async (plugin, path) => {
      const { output } = await (await import("vite")).build({
        root: app,
        configFile: false,
        logLevel: "error",
        plugins: [plugin?.()],
        build: { ssr: main, write: false },
      });
      write(path, output[0].code.replace(/^export \{\s*\};/m, ""));
    }),

  "./plugin/esbuild": (entry) =>
    expectPluginToAddIt(entry, (plugin, outfile) =>
      require("esbuild").build({
        entryPoints: [main],
        outfile,
        bundle: true,
        plugins: plugin ? [plugin()] : [],
      }),
    ),

  "./plugin/webpack": (entry) =>
    expectPluginToAddIt(entry, (plugin) =>
      promisify(require("webpack"))({
        mode: "none",
        context: app,
        entry: main,
        output: { path: app, filename: "webpack.cjs" },
        module: { rules: [plugin && { test: /\.js$/, enforce: "post", loader: entry }] },
      }),
    ),

  "./plugin/babel": (entry) =>
    expectPluginToAddIt(entry, (plugin, path) => {
      const options = { cwd: app, filename: path, plugins: plugin ? [plugin] : [] };
      write(path, require("@babel/core").transformSync(readFileSync(main, "utf8"), options).code);
    }),

  async "./plugin/eslint"(entry) {
    const { parser } = require("typescript-eslint");
    const parserOptions = { project: "./tsconfig.json", tsconfigRootDir: app };
    const eslint = new (require("eslint").ESLint)({
      cwd: app,
      overrideConfigFile: true,
      overrideConfig: [
        require(entry).configs.recommended,
        { languageOptions: { parser, parserOptions } },
      ],
    });
    const [{ messages }] = await eslint.lintFiles("leak.ts");
    expect(messages.map(({ messageId }) => messageId)).toEqual(["forgotten"]);
  },

  "./dist/erm-polyfill.min.*"(entry) {
    const script = readFileSync(require.resolve(entry.replace("*", "js")), "utf8");
    expect([...realm()(`${script} ${useStack} log`)]).toEqual(disposed);
  },

  "./dist/erm-polyfill.module.min.*": (entry) => givesClasses(entry.replace("*", "js")),

  "./package.json"(entry) {
    expect(require(entry).name).toBe("erm-polyfill");
  },
};

test("each entry point in `exports` has a test here", () => {
  const { exports } = readJson(join(root, "package.json"));
  expect(Object.keys(jobs).sort()).toEqual(Object.keys(exports).sort());
});

test.each(Object.keys(jobs))("%s does its main job", (subpath) =>
  jobs[subpath](`erm-polyfill${subpath.slice(1)}`),
);
