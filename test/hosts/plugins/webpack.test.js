// What the loader must leave alone in webpack and Rspack, and the formats that it must keep.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { afterAll, describe, expect, test } from "vitest";
import { write } from "../../../scripts/lib/files.js";
import { requireHostTool as tool } from "../../../scripts/lib/hosts.js";
import { recipe } from "../support/docs.js";
import { node } from "../support/engines.js";
import { createApp } from "../support/plugin-app.js";

const script = "/* DisposableStack */ globalThis.ran = true;";
const check = 'typeof DisposableStack === "function"';
const { app, remove } = createApp({
  "webpack.config.js": recipe("webpack.config.js"),
  "vendor/package.json": "{}",
  "vendor/lib.js": script,
  "vendor/own-require.js": `var require = () => true; module.exports = require(Symbol.dispose);`,
  "vendor/meta.js": `module.exports = !!import.meta.url && ${check};`,
  "vendor/amd.js": `define([], function () { undeclared = 1; return ${check}; });`,
  "vendor/umd.js": `(function (root, make) { typeof module === "object" ? (module.exports = make()) : (root.umd = make()); })(this, () => ${check});`,
});
afterAll(remove);

// A byte order mark, and a byte that is no UTF-8.
const bytes = Buffer.concat([Buffer.from(`\uFEFF${script} // `), Buffer.of(0xe9)]);
writeFileSync(join(app, "vendor/asset.js"), bytes);

describe.each(["webpack", "@rspack/core"])("%s", (name) => {
  const path = join(app, name);
  async function build(source, { rules = [], noParse } = {}) {
    write(join(app, "entry.js"), source);
    write(join(path, "package.json"), "{}");
    const { module } = (await import(join(app, "webpack.config.js"))).default;
    const stats = await promisify(tool(name))({
      mode: "development",
      devtool: "source-map",
      context: app,
      entry: "./entry.js",
      target: "node16",
      amd: {},
      output: { path, assetModuleFilename: "[name][ext]" },
      module: { rules: [...rules, ...module.rules], noParse },
    });
    if (stats.hasErrors()) throw new Error(stats.toString());
    return node(16)(join(path, "main.js"));
  }

  test("an asset keeps its bytes", async () => {
    await build('console.log(!!new URL("./vendor/asset.js", import.meta.url));');
    expect(readFileSync(join(path, "asset.js"))).toEqual(bytes);
  });

  test("a file that is imported as text keeps it", async () => {
    const source = 'import text from "./vendor/lib.js?raw"; console.log(JSON.stringify(text));';
    expect(await build(source, { rules: [{ resourceQuery: /raw/, type: "asset/source" }] })).toBe(
      script,
    );
  });

  test.each([
    [/lib\.js$/],
    [[/other/, /vendor/g]],
    [(path) => path.endsWith("lib.js")],
    [join(app, "vendor")],
  ])("a file under `noParse: %s` is left alone", async (noParse) => {
    expect(await build('import "./vendor/lib.js"; console.log(ran);', { noParse })).toBe(true);
    expect(readFileSync(join(path, "main.js"), "utf8")).not.toContain("ensureInstalled");
  });

  test.each(["umd", "own-require", "meta"])("%s.js stays CommonJS, and works", async (file) => {
    expect(await build(`import value from "./vendor/${file}.js"; console.log(value);`)).toBe(true);
  });

  test("a sloppy AMD file stays a script under babel-loader with our Babel plugin", async () => {
    const options = { cwd: app, plugins: ["erm-polyfill/plugin/babel"] };
    const rules = [{ test: /amd\.js$/, loader: tool.resolve("babel-loader"), options }];
    const source = 'import value from "./vendor/amd.js"; console.log(value);';
    expect(await build(source, { rules })).toBe(true);
  });

  test("a helper that the polyfill is compiled to import may itself mention the feature", async () => {
    write(join(app, "helpers.js"), "export const __addDisposableResource = () => {};");
    write(
      join(app, "add-helpers.cjs"),
      `module.exports = (code) => 'import "${app}/helpers.js";' + code;`,
    );
    const rules = [{ test: /dispose-resources\.js$/, loader: join(app, "add-helpers.cjs") }];
    expect(await build(`console.log(${check});`, { rules })).toBe(true);
  });
});
