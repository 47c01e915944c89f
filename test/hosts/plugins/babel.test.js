import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { write } from "../../../scripts/lib/files.js";
import { hostModules, nodeBinary, requireHostTool } from "../../../scripts/lib/hosts.js";
import { metro, reactNativeModules } from "../../../scripts/lib/metro.js";
import { file, fixture, folder, run, tarball } from "../support/consumer.js";
import { recipe } from "../support/docs.js";
import { node, reactNative } from "../support/engines.js";
import { createApp } from "../support/plugin-app.js";

const withoutPlugin = (config) => config.replace('"erm-polyfill/plugin/babel", ', "");
const body = `const log = [];
  { using stack = new DisposableStack(); stack.defer(() => { log.push("disposed"); }); log.push("body"); }`;

describe.each([
  ...Object.keys(reactNative).map((name) => [name, "module:@react-native/babel-preset"]),
  ["React Native 0.81 on Hermes 0.12", "babel-preset-expo"],
])("%s, with %s", (name, preset) => {
  const { release, runBundle } = reactNative[name];
  const { workspace, app, remove } = createApp({
    "copies.js": `import { DisposableStack as Named } from "erm-polyfill/implementation"; import "cjs-dependency";
      print(Named === globalThis.DisposableStack);`,
    "own.js": 'import isSound from "./conn.js"; print(isSound);',
    "generator.js": readFileSync(fixture("using-in-generators.js"), "utf8"),
  });
  afterAll(remove);
  for (const scope of ["@babel", "@react-native"]) {
    symlinkSync(join(reactNativeModules[release], scope), join(app, "node_modules", scope));
  }
  symlinkSync(join(hostModules, "babel-preset-expo"), join(app, "node_modules/babel-preset-expo"));

  const config = recipe("babel.config.cjs").replace("module:@react-native/babel-preset", preset);

  test.each([true, false])("the app works just if the plugin is on: %s", (isOn) => {
    write(join(app, "babel.config.cjs"), isOn ? config : withoutPlugin(config));
    const paths = ["own", "esm", "cjs", "using", "copies"].map((name) => join(app, `${name}.js`));
    expect(metro(app, paths, { release, watch: [workspace] }).map(runBundle)).toEqual(
      paths.map(() => isOn),
    );
  });

  test("an async generator can have `await using`, just if the plugin is on", () => {
    const runWith = (edit) => {
      write(join(app, "babel.config.cjs"), edit(config));
      return runBundle(metro(app, [join(app, "generator.js")], { release, watch: [workspace] })[0]);
    };
    expect(runWith(String)).toEqual(node(26)(fixture("using-in-generators.js")));
    expect(() => runWith(withoutPlugin)).toThrow(/';' expected/);
  });
});

describe.each(["jest-27", "jest", "jest-30"])("%s, on Node 20", (name) => {
  const runJest = (title, files) => {
    const cwd = join(folder, `${name}-${title}`);
    for (const [path, code] of Object.entries({ "package.json": "{}", ...files }))
      write(join(cwd, path), code);
    const args = [join(hostModules, name, "bin/jest.js"), "--json", "--no-watchman", "--no-cache"];
    return JSON.parse(run(nodeBinary(20), args, { cwd })).numPassedTests;
  };
  const config = recipe("babel.config.json");
  const spec = `test("using", () => { ${body} expect(log).toEqual(["body", "disposed"]); });`;

  test("passes with the plugin, and fails without it", () => {
    expect(runJest("on", { "babel.config.json": config, "a.test.js": spec })).toBe(1);
    expect(() =>
      runJest("off", { "babel.config.json": withoutPlugin(config), "a.test.js": spec }),
    ).toThrow("DisposableStack is not defined");
  });

  test("passes with `setupFiles` in its place", () => {
    const files = {
      "babel.config.json": withoutPlugin(config),
      "jest.config.json": recipe("jest.config.json"),
    };
    expect(runJest("setup", { ...files, "a.test.js": spec })).toBe(1);
  });

  test("a top-level `using` defeats `jest.mock`, and one inside a test does not", () => {
    const mocking = (top, inside) => ({
      "babel.config.json": config,
      "real.js": 'export default "real";',
      "a.test.js": `import value from "./real.js"; jest.mock("./real.js", () => "mock"); ${top}
        test("a", () => { ${inside} expect(value).toBe("mock"); });`,
    });
    const declaration = "using stack = new DisposableStack();";
    expect(runJest("mock-inside", mocking("", declaration))).toBe(1);
    expect(() => runJest("mock-top", mocking(declaration, ""))).toThrow(/Received: .*real/);
  });

  test("Babel's `using` takes our stacks and resources with the ponyfill alone", () => {
    const ponyfilled = `import { AsyncDisposableStack, DisposableStack } from "erm-polyfill";
      import { disposable } from "erm-polyfill/toolkit";
      ${spec}
      test("the rest", async () => {
        const resources = [new AsyncDisposableStack(), disposable(() => {})];
        { await using _stack = resources[0]; using _resource = resources[1]; }
        expect(resources.map((each) => each.disposed)).toEqual([true, true]);
        // Jest 30 copies Node's symbols into its sandbox.
        expect(typeof Symbol.dispose).toBe("${name === "jest-30" ? "symbol" : "undefined"}");
      });`;
    expect(
      runJest("ponyfill", { "babel.config.json": withoutPlugin(config), "a.test.js": ponyfilled }),
    ).toBe(2);
  });
});

test.each([
  [7, "babel-7.sh"],
  [8, "babel-8.sh"],
])(
  "the recipe for Babel %i installs, and keeps each module's format, its directives and its generators",
  { timeout: 300_000 },
  (major, script) => {
    const cwd = join(folder, `babel-${major}`);
    write(join(cwd, "package.json"), "{}");
    write(join(cwd, "babel.config.json"), recipe("babel.config.json"));
    const [npm, ...args] = recipe(script).trim().split(" ");
    if (major === 7) args.push("@babel/plugin-syntax-explicit-resource-management@7");
    run(npm, [...args, tarball, "--prefer-offline", "--no-audit", "--no-fund"], {
      cwd,
      timeout: 240_000,
      env: process.env,
    });
    const print = "console.log(JSON.stringify(log));";
    write(join(cwd, "script.js"), `#!/usr/bin/env node\n${body} module.exports = log; ${print}`);
    write(join(cwd, "module.mjs"), `${body} export default log; ${print}`);
    const compile = `import { transformFileSync, version } from "@babel/core"; import { writeFileSync } from "node:fs";
    for (const [name, supportsStaticESM] of [["script.js", false], ["module.mjs", true]]) {
      writeFileSync("out-" + name, transformFileSync(name, { caller: { name: "test", supportsStaticESM } }).code);
    }
    console.log(parseInt(version));`;
    expect(run(nodeBinary(24), ["--input-type=module", "-e", compile], { cwd })).toBe(`${major}\n`);
    for (const name of ["out-script.js", "out-module.mjs"])
      expect(node(16)(join(cwd, name))).toEqual(["body", "disposed"]);

    const compileWith = (config, code) => {
      write(join(cwd, "babel.config.json"), config);
      write(join(cwd, "in.js"), code);
      return run(nodeBinary(24), ["-p", 'require("@babel/core").transformFileSync("in.js").code'], {
        cwd,
      });
    };
    const config = recipe("babel.config.json");
    const actions = `export async function save() { "use server"; await using db = open(); return db.save(); }
      export const load = async () => { "use server"; using db = open(); function read() {} return read(db); };`;
    const directivesWith = (each) =>
      compileWith(each, actions).match(/\) (=> )?{\s*"use server"/g)?.length;
    expect([config, withoutPlugin(config)].map(directivesWith)).toEqual([2, undefined]);

    // Only the file itself can say that it is a module.
    const importsIn = (code) =>
      compileWith(config, code)
        .match(/^import .*ensure|require\(/m)?.[0]
        .slice(0, 7);
    if (major === 8) {
      expect(["Symbol.dispose;", "Symbol.dispose; export {};"].map(importsIn)).toEqual([
        "require",
        "import ",
      ]);
    }

    const generators = fixture("using-in-generators.js");
    const syntax = '"@babel/plugin-syntax-explicit-resource-management", ';
    const withSyntax = major === 7 ? config.replace('"plugins": [', `$&${syntax}`) : config;
    for (const [each, targets] of [
      [withSyntax, "chrome 60"],
      [config, "chrome 49"],
    ]) {
      write(
        join(cwd, "out.js"),
        compileWith(each.replace("node 20, safari 15", targets), readFileSync(generators)),
      );
      expect(node(16)(join(cwd, "out.js"))).toEqual(node(26)(generators));
    }
  },
);

test("TypeScript's preset keeps the import, and a script still runs without `require`", () => {
  const compile = (name, code, options) =>
    requireHostTool("@babel/core").transformSync(code, {
      cwd: folder,
      filename: join(folder, name),
      plugins: ["erm-polyfill/plugin/babel"],
      ...options,
    }).code;
  const check = 'typeof DisposableStack === "function"';
  const typed = compile("a.ts", `export const isThere: boolean = ${check}; console.log(isThere);`, {
    presets: ["@babel/preset-typescript"],
  });
  expect(node(16)(file(typed))).toBe(true);
  expect(run("jsc", [file(compile("a.js", `print(${check});`, { sourceType: "script" }))])).toBe(
    "false\n",
  );
});

test("under Yarn PnP, the CLI's output names the package", { timeout: 300_000 }, () => {
  const cwd = join(folder, "pnp");
  write(join(cwd, "package.json"), '{ "name": "app" }');
  write(join(cwd, "yarn.lock"), "");
  write(join(cwd, "babel.config.json"), '{ "plugins": ["erm-polyfill/plugin/babel"] }');
  write(join(cwd, "src/a.js"), 'console.log(typeof DisposableStack === "function");');
  const yarn = (...args) =>
    run(nodeBinary(20), [join(hostModules, "@yarnpkg/cli-dist/bin/yarn.js"), ...args], {
      cwd,
      timeout: 240_000,
      env: { ...process.env, CI: undefined, YARN_ENABLE_TELEMETRY: "0" },
    });
  yarn("add", "@babel/core@7", "@babel/cli@7", `erm-polyfill@file:${tarball}`);
  yarn("babel", "src", "--out-dir", "deep/out");
  const byApi = yarn("node", "-p", 'require("@babel/core").transformFileSync("src/a.js").code');
  for (const code of [readFileSync(join(cwd, "deep/out/a.js"), "utf8"), byApi]) {
    expect(code).toContain('require("erm-polyfill/auto/ensure")');
  }
  expect(yarn("node", "deep/out/a.js")).toBe("true\n");
});
