// Manual chunks in Vite and Rollup, with real libraries. load-order.test.js has the generated apps.
import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { requireHostTool as tool } from "../../../scripts/lib/hosts.js";
import { node } from "../support/engines.js";
import { createApp } from "../support/plugin-app.js";

const { app, plugin, remove } = createApp({
  // The app does not mention the feature. MobX does.
  "store.js": `import { autorun } from "mobx"; import { types } from "mobx-state-tree";
    const store = types.model({ count: 1 }).create();
    console.log(JSON.stringify([store.count, typeof autorun, typeof globalThis[["Disposable", "Stack"].join("")]]));`,
});
afterAll(remove);
for (const name of ["mobx", "mobx-state-tree"]) {
  cpSync(
    join(import.meta.dirname, "../frameworks/node_modules", name),
    join(app, "node_modules", name),
    { recursive: true },
  );
}

let builds = 0;
async function build(vite, output, { isOn = true, entry = "store.js", target } = {}) {
  const outDir = join(app, `out${builds++}`);
  await tool(vite).build({
    root: app,
    configFile: false,
    logLevel: "error",
    plugins: [isOn && plugin("vite")()],
    build: {
      outDir,
      target,
      modulePreload: false,
      rollupOptions: {
        input: join(app, entry),
        output: { entryFileNames: "entry.js", chunkFileNames: "[name].js", ...output },
      },
    },
  });
  const files = readdirSync(outDir);
  return { files, printed: node(16)(join(outDir, "entry.js")) };
}

const chunkOf = (id) =>
  id.includes("/mobx/") ? "mobx" : id.includes("node_modules") ? "vendor" : undefined;
const groups = [
  { name: "mobx", test: /\/mobx\// },
  { name: "vendor", test: "node_modules" },
];
const includeDependenciesRecursively = false;

describe.each([undefined, "es2015"])("for the target %s", (target) => {
  test.each([
    ["vite-7", "a function", { manualChunks: chunkOf }],
    [
      "vite-7",
      "lists",
      { manualChunks: { mobx: ["mobx"], vendor: ["mobx-state-tree", "erm-polyfill/auto/ensure"] } },
    ],
    ["vite-7", "no manual chunks", {}],
    ["vite", "no manual chunks", {}],
    ["vite", "one chunk", { manualChunks: () => "all" }],
    ["vite", "a function", { manualChunks: chunkOf }],
    ["vite", "groups", { codeSplitting: { groups, includeDependenciesRecursively } }],
    [
      "vite",
      "groups with limits",
      { codeSplitting: { groups, includeDependenciesRecursively, minSize: 20_000 } },
    ],
  ])("in %s, MobX works and the chunks stay as they are, with %s", async (vite, _, output) => {
    const without = await build(vite, output, { target, isOn: false });
    expect(without.printed).toEqual([1, "function", "undefined"]);
    expect(await build(vite, output, { target })).toEqual({
      files: without.files,
      printed: [1, "function", "function"],
    });
  });
});
