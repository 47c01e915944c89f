import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import ermPolyfill from "erm-polyfill/plugin/esbuild";
import esbuild from "esbuild";
import { describe, expect, test } from "vitest";
import { write } from "../../scripts/lib/files.js";
import { createApp, run } from "../support/app.js";

const bare = 'console.log(typeof DisposableStack === "function");';
const app = createApp({
  "no-type/package.json": "{}",
  "no-type/bare.js": bare,
  "no-type/bare.ts": bare,
  "no-type/common.cjs": `module.exports = 1; ${bare}`,
  "no-type/sloppy.js": `with ({}) { ${bare} }`,
  "conn.js": 'const isSound = typeof DisposableStack === "function"; export default isSound;',
  "main.js": 'import isSound from "./conn.js"; console.log(JSON.stringify(isSound));',
});

/** Builds with the plugin first, and returns the output's path. */
async function bundle({ plugins = [], outfile = `${randomUUID()}.js`, ...options }) {
  const { warnings } = await esbuild.build({
    absWorkingDir: app,
    bundle: true,
    logLevel: "silent",
    outfile,
    ...options,
    plugins: [ermPolyfill(), ...plugins],
  });
  expect(warnings).toEqual([]);
  return join(app, outfile);
}

describe.each(["bare.js", "bare.ts", "common.cjs"])("%s, which has no import", (name) => {
  test.each([
    { format: "esm", packages: "external" },
    { format: "esm", external: ["erm-polyfill/auto"] },
    { platform: "neutral", packages: "external" },
    { format: "esm", bundle: false },
    { format: "cjs", bundle: false, outfile: "no-type/out.js" },
    { format: "cjs", packages: "external", outfile: "no-type/out.js" },
  ])("loads the polyfill from outside with %j", async (options) => {
    const path = await bundle({ entryPoints: [`no-type/${name}`], ...options });
    expect(readFileSync(path, "utf8")).toContain('"erm-polyfill/auto/ensure"');
    expect(run(path)).toBe(true);
  });
});

test("a build's own extensions count: a text stays whole, and a script gets the polyfill", async () => {
  write(join(app, "text.raw.js"), bare);
  write(
    join(app, "entry.es6"),
    `import text from "./text.raw.js"; console.log(JSON.stringify([text, typeof SuppressedError]));`,
  );
  const loader = { ".js": "js", ".raw.js": "text", ".es6": "js" };
  expect(run(await bundle({ entryPoints: ["entry.es6"], loader }))).toEqual([bare, "function"]);
});

test("a sloppy script stays sloppy", async () => {
  const path = await bundle({ entryPoints: ["no-type/sloppy.js"], outfile: "no-type/out.js" });
  expect(run(path)).toBe(true);
});

test.each(["esm", "iife"])(
  "stdin gets the polyfill in %s output, also when the options are used again",
  async (format) => {
    const outfile = join(app, `${randomUUID()}.js`);
    const stdin = { contents: new TextEncoder().encode(bare) };
    const options = {
      stdin,
      bundle: true,
      format,
      outfile,
      sourcemap: true,
      plugins: [ermPolyfill()],
    };
    for (const _ of [1, 2]) {
      await esbuild.build(options);
      expect(run(outfile)).toBe(true);
    }
  },
);

test("another plugin's virtual module gets it, without a `resolveDir`", async () => {
  const virtual = {
    name: "virtual",
    setup(build) {
      build.onResolve({ filter: /^virtual$/ }, ({ path }) => ({ path, namespace: "virtual" }));
      build.onLoad({ filter: /./, namespace: "virtual" }, () => ({
        contents: `export {}; ${bare}`,
      }));
    },
  };
  expect(run(await bundle({ entryPoints: ["virtual"], plugins: [virtual] }))).toBe(true);
});

test("a dependency's own source map still counts", async () => {
  const original = "type Unused = 1;\nthrow new Error(typeof Symbol.dispose);";
  const options = { loader: "ts", minify: true, sourcemap: true, sourcefile: "../original.ts" };
  const { code, map } = esbuild.transformSync(original, options);
  write(join(app, "maps/compiled.js.map"), map);
  write(join(app, "compiled.js"), `${code}//# ${"sourceMappingURL"}=maps/compiled.js.map`);
  await bundle({ entryPoints: ["compiled.js"], outfile: "mapped/entry.js", sourcemap: true });
  expect(() => run(join(app, "mapped/entry.js"), ["--enable-source-maps"])).toThrow(
    join(app, "original.ts:2:7"),
  );
});

test("what `browser` in a package.json turns off stays empty", async () => {
  const forNode = 'require("node:fs"); module.exports = Symbol.dispose;';
  const browser = { "./a.js": false, "lib/b.js": false, "for-node": false };
  const files = {
    "package.json": JSON.stringify({ browser }),
    "index.js": `console.log(JSON.stringify([require("./a"), require("./lib/b.js"), require("for-node"), typeof DisposableStack]));`,
    "a.js": forNode,
    "lib/b.js": forNode,
    "node_modules/for-node/package.json": "{}",
    "node_modules/for-node/index.js": forNode,
  };
  for (const [path, code] of Object.entries(files)) write(join(app, "both", path), code);
  const options = { entryPoints: ["both/index.js"], outfile: join(app, "both/out.js") };
  await esbuild.build({ ...options, absWorkingDir: app, bundle: true });
  expect(run(options.outfile)).toEqual([{}, {}, {}, "undefined"]);
  await bundle(options);
  expect(run(options.outfile)).toEqual([{}, {}, {}, "function"]);
  await bundle({ ...options, platform: "node", entryPoints: ["both/a.js"] });
  expect(readFileSync(options.outfile, "utf8")).toContain("ensureInstalled");
});

describe("a package that one dependency turns off with `browser`", () => {
  const files = {
    "node_modules/a/package.json": '{ "browser": { "shared": false, "for-node": false } }',
    "node_modules/a/index.js": 'require("shared"); require("for-node");',
    // esbuild loads files side by side. Here `b` comes through `a`, so that their order is certain.
    "node_modules/a/with-b.js": 'require("./index.js"); require("b");',
    "node_modules/b/index.js": 'require("shared");',
    "node_modules/shared/index.js": bare,
    "node_modules/for-node/index.js": 'require("fs"); module.exports = Symbol.dispose;',
    "a.js": 'require("a"); console.log(true);',
    "both.js": 'require("a/with-b.js");',
    "mended.js": 'import "erm-polyfill/auto"; import "./both.js";',
  };
  for (const [path, code] of Object.entries(files)) write(join(app, "off", path), code);

  test("stays empty if a later plugin loads that dependency", async () => {
    const load = ({ path }) => ({ contents: readFileSync(path) });
    const later = {
      name: "later",
      setup: (build) => build.onLoad({ filter: /a.index\.js$/ }, load),
    };
    expect(run(await bundle({ entryPoints: ["off/a.js"], plugins: [later] }))).toBe(true);
  });

  test("needs the manual's import if another dependency uses it", async () => {
    expect(run(await bundle({ entryPoints: ["off/both.js"] }))).toBe(false);
    expect(run(await bundle({ entryPoints: ["off/mended.js"] }))).toBe(true);
  });
});

describe("beside other plugins", () => {
  const other = {
    name: "other",
    setup(build) {
      build.onLoad({ filter: /conn\.js$/ }, ({ path }) => ({
        contents: readFileSync(path, "utf8").replace(
          "default isSound",
          'default isSound && "transformed"',
        ),
      }));
    },
  };
  async function build(plugins) {
    const outfile = join(app, `${randomUUID()}.js`);
    const options = {
      entryPoints: [join(app, "main.js")],
      outfile,
      bundle: true,
      logLevel: "silent",
      plugins,
    };
    const { warnings } = await esbuild.build(options);
    return [run(outfile), warnings.map(({ text }) => text)];
  }

  test("a later plugin's transform still runs, and that plugin is as it was in other builds", async () => {
    expect(await build([ermPolyfill(), other])).toEqual(["transformed", []]);
    expect(await build([other])).toEqual([false, []]);
  });

  test("it warns of a file that an earlier plugin takes", async () => {
    expect((await build([other, ermPolyfill()]))[1]).toEqual([
      expect.stringMatching(/conn\.js needs the polyfill/),
    ]);
  });
});
