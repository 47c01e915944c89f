// The recipes of docs/setup.md that need no plugin. plugins/ has the others.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { readJson, root, toolPath, write } from "../../../scripts/lib/files.js";
import { hostModules, nodeBinary, requireHostTool } from "../../../scripts/lib/hosts.js";
import { file, folder, installed, integrity, run } from "../support/consumer.js";
import { blocks, manual, recipe } from "../support/docs.js";
import { node } from "../support/engines.js";

const body = `const log = [];
  { using stack = new DisposableStack(); stack.defer(() => { log.push("disposed"); }); log.push("body"); }`;
const app = `import "erm-polyfill/auto"; ${body} console.log(JSON.stringify(log));`;
const expected = ["body", "disposed"];

/** A folder with the named recipes and the given files. */
function createProject(name, recipes, files) {
  const cwd = join(folder, `setup-${name}`);
  const all = [...recipes.map((each) => [each, recipe(each)]), ...Object.entries(files)];
  for (const [path, contents] of all) write(join(cwd, path), contents);
  return cwd;
}

test.each(["5.2", "7"])("tsc %s", (version) => {
  const source = app.replace("log = []", "log: string[] = []");
  const cwd = createProject(version, ["tsconfig.json"], { "app.ts": source });
  const compiler = join(hostModules, `typescript-${version}/bin/tsc`);
  // `--typeRoots` keeps out what the other tests have put into this project's @types.
  run(nodeBinary(24), [compiler, "--typeRoots", "none"], { cwd });
  expect(node(20)(join(cwd, "app.js"))).toEqual(expected);
});

test.each([
  ["tsc's CommonJS", {}],
  ["importHelpers", { importHelpers: true }],
  ["ts-node", undefined],
])("with %s, errors are instances of SuppressedError only after `-r`", (name, options) => {
  const source = `import "erm-polyfill/auto";
    try { using _ = { [Symbol.dispose]() { throw 1; } }; throw 2; }
    catch (error) { console.log(error instanceof SuppressedError); }`;
  const compilerOptions = { target: "es2022", module: "commonjs", types: [], ...options };
  const cwd = createProject(name.replace(/\W/g, ""), [], {
    "package.json": "{}",
    "tsconfig.json": JSON.stringify({ compilerOptions }),
    "app.ts": source,
  });
  if (options) run(nodeBinary(20), [join(hostModules, "typescript-5.9/bin/tsc")], { cwd });
  const start = (...flags) =>
    run(
      nodeBinary(20),
      options
        ? [...flags, "app.js"]
        : [toolPath("ts-node", "ts-node", hostModules), ...flags, "app.ts"],
      { cwd },
    );
  expect([start(), start("-r", "erm-polyfill/auto")]).toEqual(["false\n", "true\n"]);
});

test("Node 22's type stripping leaves `using` as it is", () => {
  expect(() => node(22)(file(app, "ts"))).toThrow("SyntaxError");
});

test("every entry resolves in a tool that does not know `exports`", () => {
  const { exports } = readJson(join(installed, "package.json"));
  const subpaths = Object.keys(exports).filter((subpath) => exports[subpath].types);
  // A path is resolved without them.
  expect(subpaths.map((subpath) => requireHostTool.resolve(join(installed, subpath)))).toEqual(
    subpaths.map((subpath) => join(installed, exports[subpath].default)),
  );
  expect(subpaths.slice(1).filter((subpath) => existsSync(join(root, subpath)))).toEqual([]);
});

test.each([
  ["es2022", false],
  ["safari16.4", false],
  ["chrome98", false],
  ["chrome97", true],
])(
  "for %s, whether Vite 8 turns our private fields into WeakMaps is %s",
  async (target, isSlow) => {
    const ssr = join(installed, "dist/esm/implementation.js");
    const options = { root: folder, configFile: false, logLevel: "error" };
    const built = await requireHostTool("vite").build({
      ...options,
      build: { ssr, target, write: false },
    });
    expect(built.output[0].code.includes("new WeakMap")).toBe(isSlow);
  },
);

test("the README names no version but that of package.json", () => {
  const { version } = readJson(join(installed, "package.json"));
  const named = manual.get("README.md").match(/(?<=erm-polyfill[-@])\d.*?(?=\.tgz|\/)/g);
  expect(new Set(named)).toEqual(new Set([version]));
  expect(manual.get("CHANGELOG.md")).toContain(`## ${version}\n`);
});

test("the script tag has the version, the path and the hash of the packed script", () => {
  const { name, version } = readJson(join(installed, "package.json"));
  expect(recipe("index.html")).toContain(`/npm/${name}@${version}/dist/erm-polyfill.min.js"`);
  expect(recipe("index.html")).toContain(integrity());
});

test.each(["5.9", "7"])(
  "the README's first example runs in a project from tsc %s --init",
  (version) => {
    const cwd = createProject(`init-${version}`, [], {});
    write(join(cwd, "app.ts"), blocks.find(({ language }) => language === "ts").code);
    const tsc = (...args) =>
      run(nodeBinary(24), [join(hostModules, `typescript-${version}/bin/tsc`), ...args], { cwd });
    const printed = () => tsc() + run(nodeBinary(20), ["app.js"], { cwd });
    tsc("--init");
    expect(printed).toThrow("SyntaxError");
    const [target] = /"target": "\w+"/.exec(manual.get("README.md"));
    const config = join(cwd, "tsconfig.json");
    write(config, readFileSync(config, "utf8").replace(/"target": "\w+"/, target));
    expect(printed()).toBe("closed\n");
  },
);

describe.each([
  [
    "Babel",
    "preset-env.json",
    (code, options) =>
      requireHostTool("@babel/core").transformSync(code, {
        configFile: false,
        presets: [
          [
            requireHostTool.resolve("@babel/preset-env"),
            { targets: "safari 15", modules: false, ...options },
          ],
        ],
      }),
  ],
  [
    "SWC",
    ".swcrc",
    (code, { env }) =>
      requireHostTool("@swc/core").transformSync(code, { env: { targets: "safari 15", ...env } }),
  ],
])("where %s adds core-js", (_, name, compile) => {
  const code = `export const all = [DisposableStack, AsyncDisposableStack, SuppressedError, Symbol.dispose, Symbol.asyncDispose, [].findLast(Boolean)];`;
  const addedBy = (options) =>
    compile(code, JSON.parse(options))
      .code.match(/core-js\/modules\/[\w.-]+/g)
      .join();

  test("the manual's `exclude` keeps out this feature, and no other", () => {
    expect(addedBy(recipe(name).replace(/"exclude": \[[^\]]*/, '"exclude": ['))).toMatch(
      /disposable-stack/,
    );
    expect(addedBy(recipe(name))).not.toMatch(/dispos|suppressed/);
    expect(addedBy(recipe(name))).toMatch(/find-last/);
  });
});
