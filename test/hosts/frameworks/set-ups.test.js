// The manual's set-ups for tools that do a part of the build by themselves.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { write } from "../../../scripts/lib/files.js";
import { recipe } from "../support/docs.js";
import { node } from "../support/engines.js";
import { createProject } from "./project.js";

test("a service worker of vite-plugin-pwa gets the polyfill only through `buildPlugins`", async () => {
  const project = createProject("pwa", {
    "index.html": "<!doctype html><head></head><body></body>",
    "src/sw.js":
      'globalThis.self = globalThis; globalThis.files = self.__WB_MANIFEST; console.log(typeof DisposableStack === "function");',
  });
  const config = recipe("pwa/vite.config.js");
  const results = [];
  for (const each of [config, config.replace("vite: [ermPolyfill()]", "")]) {
    write(join(project.cwd, "vite.config.js"), each);
    await project.run("vite build");
    results.push(node(16)(join(project.cwd, "dist/sw.js")));
  }
  expect(results).toEqual([true, false]);
});

test("a library keeps the plugin for its tests, and ships no polyfill even with it", async () => {
  const config = recipe("library/vite.config.js");
  const project = createProject("library", {
    "index.js": `import { AsyncDisposableStack, asyncDispose } from "erm-polyfill";
      export const open = () => new AsyncDisposableStack(); export const key = asyncDispose;`,
    "a.test.js": `import { expect, test } from "vitest"; import { open } from "./index.js";
      test("a", async () => { await using stack = open(); expect(stack).toBeInstanceOf(AsyncDisposableStack); });`,
  });
  const builds = [];
  for (const each of [config.replace("process.env.VITEST && ", ""), config]) {
    write(join(project.cwd, "vite.config.js"), each);
    await project.run("vite build");
    builds.push(project.codeIn("dist"));
  }
  expect(builds[0]).toBe(builds[1]);
  expect(builds[0]).not.toContain("ensure");
  expect(await project.run("vitest run")).toMatch(/Tests +1 passed/);
  // Its users do not have our package.
  rmSync(join(project.cwd, "node_modules/erm-polyfill"), { recursive: true });
  const user = 'import { open } from "./dist/library.js"; console.log(open().disposed);';
  write(join(project.cwd, "user.js"), user);
  expect(node(16)(join(project.cwd, "user.js"))).toBe(false);
});

test("Vitest runs the polyfill before the user's setup files", async () => {
  const project = createProject("setup-files", {
    "node_modules/early/index.js": "module.exports = new DisposableStack();",
    "setup.js": 'import "early";',
    "recipe.js": recipe("vite.config.js"),
    "vite.config.js":
      'import recipe from "./recipe.js"; export default { ...recipe, test: { setupFiles: "./setup.js" } };',
    "without.js": 'export default { test: { setupFiles: "./setup.js" } };',
    "a.test.js": 'import { expect, test } from "vitest"; test("a", () => expect(1).toBe(1));',
  });
  expect(await project.run("vitest run")).toMatch(/Tests +1 passed/);
  expect(await project.run("! vitest run --config without.js")).toContain(
    "DisposableStack is not defined",
  );
});

test("our loader follows esbuild-loader, with source maps and without", async () => {
  const project = createProject("esbuild-loader", {
    "main.ts": 'console.log(typeof DisposableStack === "function");',
    "recipe.js": recipe("webpack.config.js"),
    "build.js": `import webpack from "webpack"; import recipe from "./recipe.js";
      const build = (name, devtool, rules) => ({ mode: "none", entry: "./main.ts", devtool, output: { filename: name + ".cjs" },
        module: { rules: [{ test: /\\.ts$/, loader: "esbuild-loader" }, ...rules] } });
      const { rules } = recipe.module;
      webpack([build("plain", false, rules), build("mapped", "source-map", rules), build("without", false, [])], (error, stats) => {
        if (error || stats.hasErrors()) throw error ?? new Error(stats.toString());
      });`,
  });
  await project.run("node build.js");
  const printed = ["plain", "mapped", "without"].map((name) =>
    node(16)(join(project.cwd, `dist/${name}.cjs`)),
  );
  expect(printed).toEqual([true, true, false]);
});

test("the dev server of plugin-react-swc takes `using` in .jsx only with `parserConfig`", async () => {
  const component =
    "export default function App() { using stack = new DisposableStack(); return <p />; }";
  const config = recipe("swc/vite.config.js");
  const project = createProject("react-swc", {
    "App.jsx": component,
    "App.tsx": component.replace("App()", "App(props: {})"),
    "with.js": config,
    "without.js": config.replace("parserConfig", "ignored"),
    "serve.js": `import { createServer } from "vite";
      const server = await createServer({ configFile: process.argv[2], server: { middlewareMode: true, ws: false } });
      for (const path of ["/App.tsx", "/App.jsx"]) {
        const { code } = await server.transformRequest(path);
        console.log(path, ["ensureInstalled", "$RefreshReg$", "using stack"].map((text) => code.includes(text)).join());
      }
      process.exit();`,
  });
  expect(await project.run("node serve.js with.js")).toContain(
    "/App.tsx true,true,false\n/App.jsx true,true,false",
  );
  expect(await project.run("! node serve.js without.js")).toContain(
    "Using declaration is not enabled",
  );
});
