// What is special to esbuild and to Bun. The output runs on Node 16, a host without the feature.
import { spawnSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { toolPath, write } from "../../../scripts/lib/files.js";
import {
  bunBinary,
  hostModules,
  nodeBinary,
  requireHostTool as tool,
} from "../../../scripts/lib/hosts.js";
import { run } from "../support/consumer.js";
import { recipe } from "../support/docs.js";
import { node } from "../support/engines.js";
import { createApp } from "../support/plugin-app.js";

const bare = 'console.log(typeof DisposableStack === "function");';
const { app, plugin, remove } = createApp({
  "build.js": recipe("build.js").replace('"esbuild"', JSON.stringify(tool.resolve("esbuild"))),
  "no-type/package.json": "{}",
  "no-type/bare.js": bare,
  "no-type/bare.ts": bare,
  "no-type/common.cjs": `module.exports = 1; ${bare}`,
  "no-type/sloppy.js": `with ({}) { ${bare} }`,
});
afterAll(remove);

/** Builds with the plugin first, and returns the output's path. */
async function bundle({ plugins = [], outfile = `${randomUUID()}.js`, ...options }) {
  const { warnings } = await tool("esbuild").build({
    absWorkingDir: app,
    bundle: true,
    logLevel: "silent",
    outfile,
    ...options,
    plugins: [plugin("esbuild")(), ...plugins],
  });
  expect(warnings).toEqual([]);
  return join(app, outfile);
}

test("the manual's recipe works", () => {
  run(nodeBinary(20), ["build.js"], { cwd: app });
  expect(node(16)(join(app, "out/main.js"))).toBe(true);
});

test.each(["main", "esm", "cjs", "using"])("the manual's recipe for Bun builds %s.js", (entry) => {
  write(join(app, "bun.js"), recipe("bun-build.js").replace("main.js", `${entry}.js`));
  run(bunBinary("current"), ["--no-install", "bun.js"], { cwd: app });
  expect(node(16)(join(app, `out/${entry}.js`))).toBe(true);
});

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
    expect(node(16)(path)).toBe(true);
  });
});

test("a script that is not bundled still runs where there is no `require`", async () => {
  const options = { entryPoints: ["no-type/bare.js"], bundle: false, format: "iife" };
  expect(
    JSON.parse(
      run("jsc", [await bundle({ ...options, banner: { js: "var console = { log: print };" } })]),
    ),
  ).toBe(false);
});

test("a build's own extensions count: a text stays whole, and a script gets the polyfill", async () => {
  write(join(app, "text.raw.js"), bare);
  write(
    join(app, "entry.es6"),
    `import text from "./text.raw.js"; console.log(JSON.stringify([text, typeof SuppressedError]));`,
  );
  const loader = { ".js": "js", ".raw.js": "text", ".es6": "js" };
  expect(node(16)(await bundle({ entryPoints: ["entry.es6"], loader }))).toEqual([
    bare,
    "function",
  ]);
});

test("a sloppy script stays sloppy", async () => {
  const path = await bundle({ entryPoints: ["no-type/sloppy.js"], outfile: "no-type/out.js" });
  expect(node(16)(path)).toBe(true);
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
      plugins: [plugin("esbuild")()],
    };
    for (const _ of [1, 2]) {
      await tool("esbuild").build(options);
      expect(node(16)(outfile)).toBe(true);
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
  expect(node(16)(await bundle({ entryPoints: ["virtual"], plugins: [virtual] }))).toBe(true);
});

test("a dependency's own source map still counts", async () => {
  const original = "type Unused = 1;\nthrow new Error(typeof Symbol.dispose);";
  const options = { loader: "ts", minify: true, sourcemap: true, sourcefile: "../original.ts" };
  const { code, map } = tool("esbuild").transformSync(original, options);
  write(join(app, "maps/compiled.js.map"), map);
  write(join(app, "compiled.js"), `${code}//# ${"sourceMappingURL"}=maps/compiled.js.map`);
  await bundle({ entryPoints: ["compiled.js"], outfile: "mapped/entry.js", sourcemap: true });
  expect(() => run(nodeBinary(16), ["--enable-source-maps", join(app, "mapped/entry.js")])).toThrow(
    `${app}/original.ts:2:7`,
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
  await tool("esbuild").build({ ...options, absWorkingDir: app, bundle: true });
  expect(node(16)(options.outfile)).toEqual([{}, {}, {}, "undefined"]);
  await bundle(options);
  expect(node(16)(options.outfile)).toEqual([{}, {}, {}, "function"]);
  await bundle({ ...options, platform: "node", entryPoints: ["both/a.js"] });
  expect(readFileSync(options.outfile, "utf8")).toContain("ensureInstalled");
});

describe("a package that one dependency turns off with `browser`", () => {
  const files = {
    "node_modules/a/package.json": '{ "browser": { "shared": false, "for-node": false } }',
    "node_modules/a/index.js": 'require("shared"); require("for-node");',
    "node_modules/b/index.js": 'require("./late.js");',
    "node_modules/b/late.js": 'require("shared");',
    "node_modules/shared/index.js": bare,
    "node_modules/for-node/index.js": 'require("fs"); module.exports = Symbol.dispose;',
    "a.js": 'require("a"); console.log(true);',
    "both.js": 'require("a"); require("b");',
    "mended.js": 'import "erm-polyfill/auto"; import "./both.js";',
  };
  for (const [path, code] of Object.entries(files)) write(join(app, "off", path), code);

  test("stays empty if a later plugin loads that dependency", async () => {
    const load = ({ path }) => ({ contents: readFileSync(path) });
    const later = {
      name: "later",
      setup: (build) => build.onLoad({ filter: /a.index\.js$/ }, load),
    };
    expect(node(16)(await bundle({ entryPoints: ["off/a.js"], plugins: [later] }))).toBe(true);
  });

  test("needs the manual's import if another dependency uses it", async () => {
    expect(node(16)(await bundle({ entryPoints: ["off/both.js"] }))).toBe(false);
    expect(node(16)(await bundle({ entryPoints: ["off/mended.js"] }))).toBe(true);
  });
});

test("under tsup's `emitDecoratorMetadata`, the warning gives advice that works", () => {
  const cwd = join(app, "decorators");
  write(join(cwd, "package.json"), '{ "type": "module" }');
  write(
    join(cwd, "tsconfig.json"),
    '{ "compilerOptions": { "experimentalDecorators": true, "emitDecoratorMetadata": true } }',
  );
  write(
    join(cwd, "tsup.config.js"),
    `import ermPolyfill from "erm-polyfill/plugin/esbuild";
    export default { entry: ["main.ts"], format: "esm", esbuildPlugins: [ermPolyfill()] };`,
  );
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(join(hostModules, "@swc"), join(cwd, "node_modules/@swc"));
  const resultOf = (code) => {
    write(join(cwd, "main.ts"), code);
    const { stdout, stderr } = spawnSync(nodeBinary(20), [toolPath("tsup")], {
      cwd,
      encoding: "utf8",
    });
    const advice = /start that file with `(.*)`/.exec(stdout + stderr)?.[1];
    return [node(16)(join(cwd, "dist/main.js")), advice];
  };
  const advice = 'import "erm-polyfill/auto"';
  expect([resultOf(bare), resultOf(`${advice}; ${bare}`)]).toEqual([
    [false, advice],
    [true, undefined],
  ]);
});

test.each(["C#/a.js", "100%/a b.js", "a#b?.js", "C#/linked.js"])(
  "the source map names %s as it does without the plugin",
  async (name) => {
    const { code, map } = tool("esbuild").transformSync(bare, {
      sourcemap: true,
      sourcefile: "../original.js",
    });
    write(join(app, "C#/maps/linked.map"), map);
    write(
      join(app, name),
      name.includes("linked") ? `${code}//# ${"sourceMappingURL"}=maps/linked.map` : bare,
    );
    const sourceWith = async (plugins) => {
      const options = {
        absWorkingDir: app,
        entryPoints: [name],
        outfile: "out.js",
        bundle: true,
        sourcemap: true,
      };
      const { outputFiles } = await tool("esbuild").build({ ...options, write: false, plugins });
      return JSON.parse(outputFiles[0].text).sources.filter(
        (path) => !path.includes("node_modules"),
      );
    };
    expect(await sourceWith([plugin("esbuild")()])).toEqual(await sourceWith([]));
  },
);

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
    const { warnings } = await tool("esbuild").build(options);
    return [node(16)(outfile), warnings.map(({ text }) => text)];
  }

  test("a later plugin's transform still runs, and that plugin is as it was in other builds", async () => {
    expect(await build([plugin("esbuild")(), other])).toEqual(["transformed", []]);
    expect(await build([other])).toEqual([false, []]);
  });

  test("it warns of a file that an earlier plugin takes", async () => {
    expect((await build([other, plugin("esbuild")()]))[1]).toEqual([
      expect.stringMatching(/conn\.js needs the polyfill/),
    ]);
  });
});
