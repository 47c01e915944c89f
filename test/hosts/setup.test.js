// Each recipe of docs/setup.md, with its own tool, on a program that has `using`.
import { join } from "node:path";
import { expect, test } from "vitest";
import { toolPath, write } from "../../scripts/lib/files.js";
import { hostModules, nodeBinary, requireHostTool } from "../../scripts/lib/hosts.js";
import { bundle, file, folder, integrity, run } from "./support/consumer.js";
import { blocks } from "./support/docs.js";
import { node } from "./support/engines.js";

const recipe = (name) => blocks.find(({ tags }) => tags.includes(`file=${name}`)).code;

const body = `const log = [];
  { using stack = new DisposableStack(); stack.defer(() => { log.push("disposed"); }); log.push("body"); }`;
const app = `import "erm-polyfill/auto"; ${body} console.log(JSON.stringify(log));`;
const spec = `test("using", () => { ${body} expect(log).toEqual(["body", "disposed"]); });`;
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

test("Vite, in a build and in the dev server", async () => {
  const root = createProject("vite", ["vite.config.js"], { "app.ts": app });
  const vite = requireHostTool("vite");
  const build = { write: false, rollupOptions: { input: join(root, "app.ts") } };
  const { output } = await vite.build({ root, logLevel: "error", build });
  expect(node(20)(file(output[0].code))).toEqual(expected);

  const server = await vite.createServer({
    root,
    logLevel: "error",
    server: { middlewareMode: true, ws: false, watch: null },
    optimizeDeps: { noDiscovery: true },
  });
  const { code } = await server.transformRequest("/app.ts").finally(() => server.close());
  expect(code).toContain("new DisposableStack");
  expect(code).not.toContain("using stack");
});

test.each([
  ["Babel", "babel.config.json"],
  ["React Native", "babel.config.cjs"],
])("%s", (_, config) => {
  const cwd = createProject(config, [config], {});
  const { code } = requireHostTool("@babel/core").transformSync(app, { cwd, filename: "app.js" });
  const program = bundle(file(code, "cjs"), { conditions: ["react-native"] });
  expect(node(16)(file(program, "cjs"))).toEqual(expected);
});

test("Jest", () => {
  const cwd = createProject("jest", ["babel.config.json", "jest.config.json"], {
    "package.json": "{}",
    "app.test.js": spec,
  });
  const args = [join(hostModules, "jest/bin/jest.js"), "--json", "--no-watchman", "--no-cache"];
  expect(JSON.parse(run(nodeBinary(20), args, { cwd })).numPassedTests).toBe(1);
});

test("Vitest", () => {
  const cwd = createProject("vitest", ["vitest.config.js"], {
    "app.test.ts": `import { expect, test } from "vitest"; ${spec}`,
  });
  expect(run(nodeBinary(20), [toolPath("vitest"), "run"], { cwd })).toMatch(/Tests +1 passed/);
});

test("the script tag has the hash of the script", () => {
  expect(recipe("index.html")).toContain(integrity());
});
