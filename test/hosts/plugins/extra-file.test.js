// When the Vite plugin gives the polyfill a file of its own, and when it must not.
import { randomUUID } from "node:crypto";
import { readdirSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";
import { describe, expect, test } from "vitest";
import { readJson, write } from "../../../scripts/lib/files.js";
import { requireHostTool as tool } from "../../../scripts/lib/hosts.js";
import { bundle, file } from "../support/consumer.js";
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

const pool = { "node_modules/pool/index.js": `exports.isSound = ${isThere};` };
const usingPool = `import { isSound } from "pool"; ${print("isSound", isThere)}`;
const isOurs = (path) => path.includes("erm-polyfill-");

/** The options for a build of several entries. */
function withEntries(names) {
  const cwd = join(app, randomUUID());
  return { cwd, input: names.map((name) => join(cwd, name)) };
}

describe.each(Object.keys(bundlers))("%s", (name) => {
  test("the file has the folder and the extension of its chunk", async () => {
    const options = { external: ["pool"], output: { entryFileNames: "deep/[name].mjs" } };
    const { code, start } = await build(name, { ...pool, "main.js": usingPool }, options);
    expect(start("deep/main.mjs")).toEqual([true, true]);
    expect(Object.keys(code).filter(isOurs)).toEqual([expect.stringMatching(/^deep\/.*\.mjs$/)]);
  });

  test.each([
    ["es", "js"],
    ["cjs", "cjs"],
  ])("with `preserveModules`, twelve modules share the file, in %s", async (format, extension) => {
    const names = [..."abcdefghijkl"];
    const files = {
      ...Object.fromEntries(names.map((each) => [`${each}/a.js`, `export default ${isThere};`])),
      "main.js": `${names.map((each) => `import ${each} from "./${each}/a.js";`).join("")}
        ${print(names.join("&&"))}`,
    };
    const output = { format, preserveModules: true, entryFileNames: `[name].${extension}` };
    const { code, dir, start } = await build(name, files, { output });
    expect([start(`main.${extension}`), copiesIn(code)]).toEqual([[true], 1]);

    const type = format === "es" ? "module" : "commonjs";
    write(join(dir, "package.json"), JSON.stringify({ type, sideEffects: false }));
    const packed = bundle(join(dir, `main.${extension}`));
    expect(node(16)(file(packed, "cjs"))).toEqual([true]);
  });

  test("Node's own modules cost no file", async () => {
    const files = { "main.js": `import { EOL } from "node:os"; ${print("!!EOL", isThere)}` };
    const { code, start } = await build(name, files, { external: ["node:os"] });
    expect([start(), Object.keys(code)]).toEqual([[true, true], ["main.js"]]);
  });

  test("a build that must be one file stays one", async () => {
    const output = /8|down/.test(name) ? { codeSplitting: false } : { inlineDynamicImports: true };
    const files = { ...pool, "main.js": usingPool };
    const { code, start } = await build(name, files, { external: ["pool"], output });
    expect([start(), Object.keys(code)]).toEqual([[false, true], ["main.js"]]);
  });

  test("a server with inlined imports has the polyfill before its packages", async () => {
    const output = /8|down/.test(name) ? { codeSplitting: false } : { inlineDynamicImports: true };
    const files = { ...pool, "main.js": `import "node:os"; ${usingPool}` };
    const external = ["pool", "node:os", /^erm-polyfill/];
    const { code, start } = await build(name, files, { external, output });
    expect([start(), Object.keys(code).length]).toEqual([[true, true], /Vite/.test(name) ? 1 : 2]);
  });

  test.each([
    ["es", "js"],
    ["cjs", "cjs"],
  ])(
    "in %s, twelve entries share a copy where that is safe, and one that imports nothing stays so",
    async (format, end) => {
      const names = Array.from({ length: 12 }, (_, index) => `entry${index}`);
      const entry = `import { now } from "./common.js"; ${print("now() > 0", isThere)}`;
      const files = {
        ...Object.fromEntries(names.map((each) => [`${each}.js`, entry])),
        "common.js": "export const now = () => Date.now();",
        "alone.js": print(isThere),
      };
      const { code, start } = await build(name, files, {
        ...withEntries([...names, "alone"].map((each) => `${each}.js`)),
        output: { format, entryFileNames: `[name].${end}`, chunkFileNames: `lazy/[name].${end}` },
      });
      for (const each of names) expect(start(`${each}.${end}`)).toEqual([true, true]);
      // In ES, only Vite's build of a server shares one, as a file.
      const copies = format === "es" && !/Vite/.test(name) ? 13 : 2;
      expect([start(`alone.${end}`), copiesIn(code)]).toEqual([[true], copies]);
      expect(code[`alone.${end}`]).not.toMatch(/\bimport\b|require\(/);
    },
  );

  test("four CommonJS entries that share no chunk, as Electron's preloads, get a copy each", async () => {
    const names = ["a.js", "b.js", "c.js", "d.js"];
    const files = { ...pool, ...Object.fromEntries(names.map((each) => [each, usingPool])) };
    const options = { ...withEntries(names), external: ["pool"], output: { format: "cjs" } };
    const { code } = await build(name, files, options);
    expect([Object.keys(code).sort(), copiesIn(code)]).toEqual([names, 4]);
  });

  test("an entry that imports nothing stays so beside one with an external package", async () => {
    const files = { ...pool, "main.js": usingPool, "alone.js": print(isThere) };
    const options = { ...withEntries(["main.js", "alone.js"]), external: ["pool"] };
    const { code, start } = await build(name, files, options);
    expect([start(), start("alone.js")]).toEqual([[true, true], [true]]);
    expect(code["alone.js"]).not.toMatch(/\bimport\b/);
  });

  test.each([
    ["es", "main.js"],
    ["cjs", "main.cjs"],
  ])("in %s, an external `/auto` needs no file and no copy", async (format, entryFileNames) => {
    const files = { ...pool, "main.js": `import "erm-polyfill/auto"; ${usingPool}` };
    const options = { external: ["pool", /^erm-polyfill/], output: { format, entryFileNames } };
    const { code, start } = await build(name, files, options);
    expect([start(entryFileNames), Object.keys(code).length, copiesIn(code)]).toEqual([
      [true, true],
      1,
      0,
    ]);
  });
});

describe.each(["vite-6", "vite-7", "vite"])("%s", (name) => {
  async function buildApp(files, config) {
    const root = join(app, randomUUID());
    for (const [path, code] of Object.entries(files)) write(join(root, path), code);
    const plugins = [plugin("vite")()];
    const own = typeof config === "function" ? config(root) : config;
    await tool(name).build({ root, configFile: false, logLevel: "error", plugins, ...own });
    return join(root, "dist");
  }
  const page = { "index.html": '<script type="module" src="/main.js"></script>' };
  const rollupOptions = { external: ["pool"] };

  test("the manifest and the page's preloads list the file", async () => {
    const files = { ...page, "main.js": `${usingPool} import("./lazy.js");`, "lazy.js": usingPool };
    const dist = await buildApp(files, {
      build: { manifest: true, ssrManifest: true, rollupOptions },
    });
    const manifest = readJson(join(dist, ".vite/manifest.json"));
    const imported = manifest["index.html"].imports.map((key) => manifest[key].file);
    expect(imported.filter(isOurs)).toHaveLength(1);
    expect(readFileSync(join(dist, "index.html"), "utf8")).toMatch(/modulepreload.*erm-polyfill-/);
  });

  test("twelve pages take it from their common chunk, and not from one that has only CSS", async () => {
    const names = Array.from({ length: 12 }, (_, index) => `page${index}.js`);
    const code = `import { now } from "./common.js"; import "./style.css"; ${print("now() > 0", isThere)}`;
    const files = {
      ...Object.fromEntries(names.map((each) => [each, code])),
      "common.js": "export const now = () => Date.now();",
      "style.css": "p { color: red }",
    };
    const manualChunks = (id) => (id.endsWith(".css") ? "a-style" : undefined);
    const output = { entryFileNames: "[name].js", chunkFileNames: "[name].js", manualChunks };
    const dist = await buildApp(files, (root) => ({
      build: { rollupOptions: { input: names.map((each) => join(root, each)), output } },
    }));
    const holders = readdirSync(dist).filter(
      (path) => path.endsWith(".js") && copiesIn([readFileSync(join(dist, path), "utf8")]),
    );
    expect([holders, node(16)(join(dist, "page7.js"))]).toEqual([["common.js"], [true, true]]);
  });

  test("four functions that import only Node's modules each deploy alone", async () => {
    const names = ["a", "b", "c", "d"];
    const code = `import { randomUUID } from "node:crypto"; ${print("!!randomUUID()", isThere)}`;
    const files = Object.fromEntries(names.map((each) => [`${each}.js`, code]));
    const output = { entryFileNames: "[name]/index.mjs" };
    const dist = await buildApp(files, (root) => ({
      ssr: { noExternal: true },
      build: {
        ssr: true,
        rollupOptions: { input: names.map((each) => join(root, `${each}.js`)), output },
      },
    }));
    for (const each of names) {
      const deployed = join(app, randomUUID());
      renameSync(join(dist, each), deployed);
      expect(node(16)(join(deployed, "index.mjs"))).toEqual([true, true]);
    }
  });

  test("a server in another environment, as Nitro's, imports no more of our package", async () => {
    const root = join(app, randomUUID());
    write(join(root, "main.js"), usingPool);
    const output = name === "vite" ? { codeSplitting: false } : { inlineDynamicImports: true };
    const nitro = {
      consumer: "server",
      build: { rollupOptions: { ...rollupOptions, input: join(root, "main.js"), output } },
    };
    const config = { root, configFile: false, logLevel: "error", plugins: [plugin("vite")()] };
    const builder = await tool(name).createBuilder({
      ...config,
      builder: {},
      environments: { nitro },
    });
    const result = await builder.build(builder.environments.nitro);
    expect(result.output.filter(({ fileName }) => isOurs(fileName))).toHaveLength(1);
    expect(result.output[0].code).not.toContain("erm-polyfill/");
  });

  test.each(["worker&inline", "sharedworker&inline"])(
    "an ES worker from ?%s is one file",
    async (query) => {
      const main = `import Thread from "./thread.js?${query}"; new Thread();`;
      const files = { ...page, "main.js": main, "thread.js": usingPool };
      const dist = await buildApp(files, { worker: { format: "es", rollupOptions } });
      const scripts = readdirSync(join(dist, "assets"));
      expect(scripts).toHaveLength(1);
      expect(copiesIn([readFileSync(join(dist, "assets", scripts[0]), "utf8")])).toBeGreaterThan(0);
    },
  );

  test.each([
    ["a server", (input) => ({ ssr: true, rollupOptions: { input } })],
    ["a library", (entry) => ({ lib: { entry, formats: ["es"] } })],
  ])(
    "%s with four entries keeps it when a second bundler drops a common chunk",
    async (_, build) => {
      const entry = `import { now } from "./common.js"; export const time = () => now();
      export const check = () => ${isThere};`;
      const entries = { "a.js": entry, "b.js": entry, "c.js": entry, "d.js": print(isThere) };
      const files = {
        ...entries,
        "common.js": "export const now = () => Date.now();",
        "package.json": '{ "type": "module" }',
      };
      const dist = await buildApp(files, (root) => ({
        build: build(Object.keys(entries).map((path) => join(root, path))),
      }));
      write(join(dist, "package.json"), '{ "type": "module", "sideEffects": false }');
      write(join(dist, "user.js"), `import { check } from "./a.js"; ${print("check()")}`);
      const outfile = join(dist, "packed.js");
      await tool("esbuild").build({ entryPoints: [join(dist, "user.js")], outfile, bundle: true });
      expect(node(16)(outfile)).toEqual([true]);
    },
  );

  test("a server that imports `/auto` keeps it when a second bundler drops that import", async () => {
    const files = { "main.js": `import "erm-polyfill/auto"; ${print(isThere)}` };
    const dist = await buildApp(files, { build: { ssr: "main.js" } });
    expect(readdirSync(dist)).toEqual(["main.js"]);
    const bundle = await tool("rollup").rollup({
      input: join(dist, "main.js"),
      external: /^erm-polyfill/,
      treeshake: { moduleSideEffects: false },
    });
    await bundle.write({ file: join(dist, "packed.js") });
    expect(node(16)(join(dist, "packed.js"))).toEqual([true]);
  });
});

test("under plugin-legacy in Vite 8, every file of the legacy build is a script", async () => {
  const root = join(app, randomUUID());
  write(join(root, "index.html"), '<script type="module" src="/main.js"></script>');
  write(join(root, "main.js"), usingPool);
  const legacy = tool("@vitejs/plugin-legacy").default({
    renderModernChunks: false,
    polyfills: false,
  });
  const [{ output }] = await tool("vite").build({
    root,
    configFile: false,
    logLevel: "silent",
    plugins: [plugin("vite")(), legacy],
    build: { rollupOptions: { external: ["pool"] } },
  });
  const scripts = output.flatMap(({ code }) => code ?? []);
  expect(copiesIn(scripts)).toBe(1);
  for (const code of scripts) expect(() => new Script(code)).not.toThrow();
});
