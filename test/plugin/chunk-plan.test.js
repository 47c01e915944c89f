// Small graphs of finished chunks, each with the plan that the Vite plugin should make for it.
// test/hosts/plugins has the real bundlers.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import ermPolyfill from "erm-polyfill/plugin/vite";
import { expect, test } from "vitest";
import { root } from "../../scripts/lib/files.js";

const NEED = "new DisposableStack();";
const AUTO = join(root, "dist/esm/auto.js");
// The plan looks for a name in the real `/auto`.
const autoCode = readFileSync(AUTO, "utf8").replace(/^import .*\n/gm, "");

const environment = (name, consumer, lib = false) => ({
  name,
  mode: "build",
  plugins: [],
  config: { consumer, build: { lib } },
});
const environments = {
  page: environment("client", "client"),
  library: environment("client", "client", {}),
  server: environment("ssr", "server"),
  Nitro: environment("nitro", "server"),
  Rollup: undefined,
};

const entry = (imports = [], more) => ({ isEntry: true, imports, ...more });
const needy = (imports, more) => entry(imports, { modules: { "/app/a.js": NEED }, ...more });
const shared = (more) => ({ exports: ["a"], ...more });
const lazy = { modules: { "/app/lazy.js": NEED } };
const each = (names, value) => Object.fromEntries([...names].map((name) => [name, value]));

function kindOf(code) {
  if (code.includes("a disposer threw after")) return "copy";
  return /erm-polyfill-\w+\.js/.test(code) ? "file" : /"erm-polyfill(.*?)"/.exec(code)[1];
}

/** What each chunk gets: a "copy", an import of our "file", or an import of a subpath. */
async function planOf(tool, graph, options) {
  const chunks = {};
  for (const [fileName, { modules = {}, ...rest }] of Object.entries(graph)) {
    chunks[fileName] = {
      ...{ fileName, imports: [], dynamicImports: [], exports: [], ...rest },
      moduleIds: Object.keys(modules),
      modules: Object.fromEntries(Object.entries(modules).map(([id, code]) => [id, { code }])),
    };
  }
  const context = {
    environment: environments[tool],
    meta: {},
    getModuleInfo: (id) => Object.values(chunks).find(({ modules }) => modules[id]).modules[id],
    resolve: () => ({ external: true }),
    emitFile() {},
  };
  const { handler } = ermPolyfill().renderChunk;
  const plan = {};
  for (const chunk of Object.values(chunks)) {
    const result = await handler.call(context, "", chunk, { format: "es", ...options }, { chunks });
    if (result) plan[chunk.fileName] = kindOf(result.code);
  }
  return plan;
}

const three = { ...each("abc", needy(["common"])), common: shared() };
const four = { ...three, d: needy(["common"]) };

// A title, the tool, the chunks, the plan, and options for the output.
test.each([
  ["no mention", "page", { a: entry() }, {}],
  ["one entry", "page", { a: needy() }, { a: "copy" }],
  ["an entry that needs nothing", "page", { a: needy(), b: entry() }, { a: "copy" }],
  ["a lazy chunk", "page", { a: entry([], { dynamicImports: ["lazy"] }), lazy }, { a: "copy" }],
  ["an imported chunk that needs it", "page", { a: needy(["b"]), b: lazy }, { b: "copy" }],
  [
    "a cycle",
    "page",
    { a: entry(["b"]), b: { ...lazy, imports: ["c"] }, c: { imports: ["b"] } },
    each("bc", "copy"),
  ],
  [
    "`/auto` in time",
    "page",
    { a: entry([], { modules: { [AUTO]: autoCode, "/app/a.js": NEED } }) },
    {},
  ],
  [
    "`/auto` too late",
    "page",
    { a: entry([], { modules: { "/app/a.js": NEED, [AUTO]: autoCode } }) },
    { a: "copy" },
  ],

  ["three entries", "page", three, each("abc", "copy")],
  ["four entries", "page", four, { common: "copy" }],
  ["a fourth that stands alone", "page", { ...three, d: needy() }, { common: "copy", d: "copy" }],
  ["a common chunk of CSS", "page", { ...four, common: {} }, each("abcd", "copy")],
  ["four entries", "server", four, each("abcd", "file")],
  ["four entries in CommonJS", "Rollup", four, { common: "copy" }, { format: "cjs" }],
  ["four entries in CommonJS", "server", four, { common: "copy" }, { format: "cjs" }],
  ["four entries", "library", four, each("abcd", "copy")],
  ["four entries", "Nitro", four, each("abcd", "copy")],
  ["four entries", "Rollup", four, each("abcd", "copy")],
  ["`preserveModules`", "page", four, each("abcd", "file"), { preserveModules: true }],
  ["`preserveModules`, three", "Rollup", three, each("abc", "copy"), { preserveModules: true }],
  ["a fourth that stands alone", "server", { ...three, d: needy() }, each("abcd", "copy")],
  ["four functions", "server", each("abcd", needy(["node:crypto"])), each("abcd", "copy")],
  [
    "four endpoints of a split build",
    "server",
    { ...each("abcd", needy(["node:crypto"])), e: entry(["common"]), common: shared() },
    each("abcd", "file"),
  ],

  ["a package", "Rollup", { a: needy(["pg"]), b: needy() }, { a: "file", b: "copy" }],
  ["a built-in", "server", { a: needy(["pg"]), b: needy(["fs"]) }, { a: "file", b: "copy" }],
  ["a package in CommonJS", "Rollup", { a: needy(["pg"]) }, { a: "copy" }, { format: "cjs" }],
  ["a package, with `file`", "Rollup", { a: needy(["pg"]) }, { a: "copy" }, { file: "a" }],
  [
    "a package, in one file",
    "server",
    { a: needy(["pg"]) },
    { a: "/auto/ensure" },
    { inlineDynamicImports: true },
  ],
  ["an external `/auto`", "Rollup", { a: needy(["erm-polyfill/auto"]) }, { a: "/auto" }],
])("%s: %s", async (_, tool, graph, plan, options) => {
  expect(await planOf(tool, graph, options)).toEqual(plan);
});
