// In Vite 8, the plugin compiles `using` itself, with the helper in each module.
import { randomUUID } from "node:crypto";
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";
import { gzipSync } from "node:zlib";
import { describe, expect, test, vi } from "vitest";
import { write } from "../../../scripts/lib/files.js";
import { hostModules, requireHostTool as tool } from "../../../scripts/lib/hosts.js";
import { node } from "../support/engines.js";
import { app, build, isThere, plugin, print } from "../support/finished-build.js";

const body = "let log = 0; { using _it = { [Symbol.dispose]() { log++; } }; }";
/** Vite's default, for which Rolldown would compile `using` with one shared helper. */
const target = "baseline-widely-available";

test.each(["esnext", "chrome140", "es2020", false])("for the target %s", async (target) => {
  const files = {
    "main.js": `import count from "./count.cjs"; ${body} ${print("log", "count")}`,
    "count.cjs": `${body} module.exports = log;`,
  };
  expect((await build("Vite 8", files, { target })).start()).toEqual([1, 1]);
});

test("a module may have variables named like the globals that the helper reads", async () => {
  const names = "Error Object Promise SuppressedError Symbol TypeError".split(" ");
  const files = {
    "names.js": `export const ${names.map((name) => `${name} = Math.random()`)};`,
    "main.js": `import { ${names} } from "./names.js";
      globalThis.kept = [${names}];
      const failing = { async [globalThis.Symbol.asyncDispose]() { throw 1; } };
      const log = [];
      try { await using _a = failing, _b = failing; } catch ({ name }) { log.push(name); }
      try { using _c = {}; } catch ({ message }) { log.push(message); }
      ${print("...log")}`,
  };
  const { start } = await build("Vite 8", files, { target });
  expect(start()).toEqual(["SuppressedError", "Object is not disposable."]);
});

test.each([
  ["a decorator", "const mark = () => {}; @mark class Job {} const text = typeof Job;", "function"],
  ["a tagged template", "const text = String.raw`</script>`;", "</script>"],
  ["a helper's name", 'const text = "babelHelpers.usingCtx";', "babelHelpers.usingCtx"],
])("%s beside a `using` stays as it is", async (_, code, text) => {
  const files = { "main.js": `${code} ${body} ${print("text", "log")}` };
  expect((await build("Vite 8", files, { target })).start()).toEqual([text, 1]);
});

test("a variable named `module` does not make a file CommonJS", async () => {
  const files = {
    "main.js": `import "./typeless/a.js"; ${print("globalThis.a")}`,
    "typeless/package.json": "{}",
    "typeless/a.js": "const module = { a: 1 }; await using _it = null; globalThis.a = module.a;",
  };
  const onwarn = vi.fn();
  const { start } = await build("Vite 8", files, { onwarn });
  expect([start(), onwarn.mock.calls]).toEqual([[1], []]);
});

describe("TypeScript that Vite leaves to Rolldown", () => {
  // As JavaScript, this is two comparisons.
  const code = `${body} globalThis.made = [log, ...new Set<string>(["a"])];`;
  const withoutOxc = { name: "without-oxc", config: () => ({ oxc: false }) };
  const virtual = {
    name: "virtual",
    enforce: "pre",
    resolveId: (id) => (id === "./virtual" ? "\0virtual" : undefined),
    load: (id) => (id === "\0virtual" ? { code, moduleType: "ts" } : undefined),
  };
  async function buildWith(path, other, target) {
    const files = { "main.js": `import "./${path}"; ${print("...made")}`, [path]: code };
    const warnings = [];
    const onwarn = ({ message }) => warnings.push(message);
    const plugins = [other, plugin("vite")()];
    return { ...(await build("Vite 8", files, { target, onwarn, plugins })), warnings };
  }

  describe.each([
    ["a.cts", undefined],
    ["a.ts", withoutOxc],
    ["a.tsx", withoutOxc],
    ["virtual", virtual],
  ])("%s", (path, other) => {
    test("is compiled for the target", async () => {
      const { start, warnings } = await buildWith(path, other, target);
      expect([start(), warnings]).toEqual([[1, "a"], []]);
    });

    test.each(["esnext", "chrome140"])("keeps its `using` for %s, and warns", async (target) => {
      const { dir, warnings } = await buildWith(path, other, target);
      expect(node(26)(join(dir, "main.js"))).toEqual([1, "a"]);
      expect(warnings).toEqual([expect.stringContaining("Vite has not compiled this TypeScript")]);
    });
  });

  test("is ours to lower once a plugin has compiled it, though its type stays `ts`", async () => {
    const compiler = {
      ...withoutOxc,
      transform: (text) => tool("esbuild").transformSync(text, { loader: "ts" }).code,
    };
    const { start, warnings } = await buildWith("a.ts", compiler, "esnext");
    expect([start(), warnings]).toEqual([[1, "a"], []]);
  });

  test("is compiled by us if `oxc.include` matches it, as the warning says", async () => {
    const include = { name: "include", config: () => ({ oxc: { include: /\.[cm]?tsx?$/ } }) };
    const { start, warnings } = await buildWith("a.cts", include, "esnext");
    expect([start(), warnings]).toEqual([[1, "a"], []]);
  });
});

test.each(["vite", "vite-7"])("%s keeps a JSX pragma for a later plugin", async (name) => {
  const root = join(app, randomUUID());
  const code = `#!/usr/bin/env node\n// @jsx h\n/** @jsxFrag Group */ using _top = null;
    const h = (tag) => tag, Group = "group"; ${print("<a />", "<></>")}`;
  write(join(root, "main.jsx"), code);
  mkdirSync(join(root, "node_modules"));
  symlinkSync(join(hostModules, name), join(root, "node_modules/vite"));
  const later = {
    name: "later",
    enforce: "post",
    transform(text, id) {
      if (!id.endsWith(".jsx")) return undefined;
      // As Oxc and TypeScript do, read only the comments that start the file.
      expect(text).toMatch(/^#!.*\n\/\*\* @jsx h /);
      return tool("esbuild").transformSync(text, { loader: "jsx" }).code;
    },
  };
  await tool(name).build({
    root,
    logLevel: "error",
    ...(name === "vite" ? { oxc: false } : { esbuild: false }),
    plugins: [plugin("vite")(), later],
    build: { ssr: "main.jsx" },
  });
  expect(node(16)(join(root, "dist/main.js"))).toEqual(["a", "group"]);
});

test("30 lazy routes cost under 0.5 kB each, and one copy of the polyfill", async () => {
  const routes = Array.from({ length: 30 }, (_, index) => `./route${index}.js`);
  const loads = routes.map((path) => `import("${path}")`);
  const files = {
    ...Object.fromEntries(routes.map((path) => [path, `${body} export default log;`])),
    "main.js": `Promise.all([${loads}]).then((all) => { ${print("all.every((each) => each.default)")} });`,
  };
  const options = { cwd: join(app, randomUUID()), target, output: { minify: true } };
  const ours = await build("Vite 8", files, options);
  const plain = await build("Vite 8", files, { ...options, plugins: [] });
  const sizeOf = ({ code }) =>
    Object.values(code).reduce((sum, text) => sum + gzipSync(text).length, 0);
  expect([ours.start(), Object.keys(ours.code).length]).toEqual([[true], 31]);
  expect(sizeOf(ours) - sizeOf(plain)).toBeLessThan(30 * 500 + 3000);
});

test.each(["js", "ts"])("two .%s entries with a `using` stay classic scripts", async (end) => {
  const cwd = join(app, randomUUID());
  const files = {
    [`content.${end}`]: body + print("log"),
    [`background.${end}`]: body + print("log", "2"),
  };
  const input = Object.keys(files).map((path) => join(cwd, path));
  const { code, start } = await build("Vite 8", files, { cwd, input, target });
  expect(Object.keys(code).sort()).toEqual(["background.js", "content.js"]);
  // A server's build ends with an empty export.
  for (const text of Object.values(code)) new Script(text.replace(/^export \{\s*\};/m, ""));
  expect([start("content.js"), start("background.js")]).toEqual([[1], [1, 2]]);
});

test.each([
  ["vite-plugin-remove-console", {}],
  ["vite-plugin-javascript-obfuscator", { options: { seed: 1 } }],
])("%s, which runs after us, can read the module", async (name, options) => {
  const later = tool(name).default ?? tool(name);
  const files = { "main.js": `${body} console.log("removed"); console.info("[" + log + "]");` };
  const plugins = [plugin("vite")(), later(options)];
  expect((await build("Vite 8", files, { plugins, target })).start()).toEqual([1]);
});

const isChart = (id) => id.endsWith("chart.js");
test.each([
  ["manualChunks", (id) => (isChart(id) ? "chart" : undefined)],
  ["codeSplitting", { groups: [{ name: "chart", test: isChart }] }],
])("a lazy chunk that `%s` names stays lazy", async (option, value) => {
  const files = {
    "main.js": `${body} globalThis.load = () => import("./chart.js"); ${print("log", "!!globalThis.chart")}`,
    "chart.js": `${body} globalThis.chart = log;`,
  };
  const { start } = await build("Vite 8", files, { target, output: { [option]: value } });
  expect(start()).toEqual([1, false]);
});

test("an entry that is loaded with a query runs once", async () => {
  const files = {
    "main.js": `${body} globalThis.runs = (globalThis.runs ?? 0) + log; globalThis.loading = import("./lazy.js");`,
    "lazy.js": `${body} globalThis.lazy = log;`,
  };
  const options = { target, preserveEntrySignatures: false };
  const { dir, start } = await build("Vite 8", files, options);
  const page = `await import("./main.js?ver=1"); await loading; ${print("runs", "lazy")}`;
  write(join(dir, "page.js"), page);
  expect(start("page.js")).toEqual([1, 1]);
});

test.each(["esnext", "es2017"])("under Vite+, for %s, without a warning", async (target) => {
  const root = join(app, randomUUID());
  const vitePlus = "@voidzero-dev/vite-plus-core";
  write(join(root, "main.js"), `${body} ${print("log", isThere)}`);
  mkdirSync(join(root, "node_modules"));
  symlinkSync(join(hostModules, vitePlus), join(root, "node_modules/vite"));
  const onwarn = vi.fn();
  await tool(vitePlus).build({
    root,
    configFile: false,
    logLevel: "error",
    plugins: [plugin("vite")()],
    build: { ssr: "main.js", target, rollupOptions: { onwarn } },
  });
  const path = join(root, "dist/main.js");
  expect([node(16)(path), onwarn.mock.calls]).toEqual([[1, true], []]);
  expect(readFileSync(path, "utf8").includes("this.#")).toBe(target === "esnext");
});
