// The esbuild plugin in the manual's recipes, in Bun and in tsup. test/plugin has the rest.
// The output runs on Node 16, a host without the feature.
import { spawnSync } from "node:child_process";
import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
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
});
afterAll(remove);

test("the manual's recipe works", () => {
  run(nodeBinary(20), ["build.js"], { cwd: app });
  expect(node(16)(join(app, "out/main.js"))).toBe(true);
});

test.each(["main", "esm", "cjs", "using"])("the manual's recipe for Bun builds %s.js", (entry) => {
  write(join(app, "bun.js"), recipe("bun-build.js").replace("main.js", `${entry}.js`));
  run(bunBinary("current"), ["--no-install", "bun.js"], { cwd: app });
  expect(node(16)(join(app, `out/${entry}.js`))).toBe(true);
});

test("a script that is not bundled still runs where there is no `require`", async () => {
  const outfile = join(app, "script.js");
  await tool("esbuild").build({
    entryPoints: [join(app, "no-type/bare.js")],
    outfile,
    format: "iife",
    banner: { js: "var console = { log: print };" },
    plugins: [plugin("esbuild")()],
  });
  expect(run("jsc", [outfile])).toBe("false\n");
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
