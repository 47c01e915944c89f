// The README's library: built with tsdown, and then installed in a third project by each client.
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { write } from "../../../scripts/lib/files.js";
import { hostModules, nodeBinary } from "../../../scripts/lib/hosts.js";
import { tarball } from "../support/consumer.js";
import { proseOf, recipe } from "../support/docs.js";
import { clients, createProject } from "./clients.js";

const folder = mkdtempSync(join(tmpdir(), "erm-library-"));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

const withUsing = `import { Session } from "./index.js";
  export function run(cleanup: () => void) { using session = new Session(); session.onClose(cleanup); }`;
let project;
let library;

beforeAll(async () => {
  const manifest = JSON.parse(recipe("library/package.json"));
  // `npm install` keeps these versions, so that a new release of a tool cannot fail this test.
  manifest.devDependencies = { tsdown: "0.23.9", typescript: "7.1.2" };
  project = createProject(folder, "npm 12", {
    [basename(tarball)]: readFileSync(tarball),
    "package.json": JSON.stringify(manifest),
    "src/index.ts": `${recipe("library/src/index.ts")} export { run } from "./run.js";
      export { disposable, scope } from "erm-polyfill/toolkit"; export { timeout } from "erm-polyfill/toolkit/web";`,
    "src/run.ts": withUsing,
  });
  expect(await project.shell(recipe("library.sh"))).toMatch(/my-library-1.0.0.tgz\n$/);
  library = readFileSync(join(project.cwd, "my-library-1.0.0.tgz"));
});

const compilerOptions = {
  strict: true,
  declaration: true,
  target: "es2022",
  module: "nodenext",
  types: [],
};
const tsc = `${nodeBinary(24)} ${hostModules}/typescript-7/bin/tsc`;

const app = {
  "package.json": '{ "name": "app", "type": "module" }',
  // tsc and an old Node both need a node_modules.
  ".yarnrc.yml": "nodeLinker: node-modules",
  "tsconfig.json": JSON.stringify({ compilerOptions }),
  "app.ts": `import { disposable, run, scope, Session } from "my-library";
    export const inferred = { ...new Session(), session: new Session() };
    {
      using session = new Session();
      session.onClose(() => console.log("closed by the app"));
      // @ts-expect-error: the types are real, and not \`any\`
      session.missing;
    }
    scope((stack) => stack.use(disposable(() => run(() => console.log("closed by the library")))));`,
};

test("the library has only the code that it uses", () => {
  expect(library.length).toBeLessThan(30_000);
});

test.each(Object.keys(clients))("%s installs it, with its types", async (client) => {
  const { shell } = createProject(folder, client, { ...app, "library.tgz": library });
  const printed = await shell(`${clients[client].command} add ./library.tgz
    test -s node_modules/my-library/dist/LICENSE
    echo installed
    ${tsc}
    ${nodeBinary(20)} app.js`);
  expect(printed).toMatch(/installed\nclosed by the app\nclosed by the library\n$/);
});

describe("what the manual adds", () => {
  const buildLine = recipe("library.sh").match(/^npx tsdown.*/m)[0];

  /** Builds the library again from another source, and then runs a command beside it. */
  function afterBuild(source, command, flags = "") {
    write(join(project.cwd, "src/index.ts"), source);
    return project.shell(`${buildLine} ${flags} --logLevel error\n${command}`);
  }

  /** A phrase, which must be in the manual. */
  function listed(phrase) {
    expect(proseOf("docs/setup.md")).toContain(phrase);
    return phrase;
  }

  test("`using` in the library needs no import, on a host that has nothing", async () => {
    const source = `${recipe("library/src/index.ts")} export { run } from "./run.js";`;
    const code = 'import("my-library").then(({ run }) => run(() => console.log(Symbol.dispose)))';
    expect(await afterBuild(source, `${nodeBinary(16)} -e '${code}'`)).toBe("undefined\n");
  });

  test("a public stack needs its type exported", async () => {
    const source = `import { DisposableStack } from "erm-polyfill";
      export class Session { cleanups = new DisposableStack(); }`;
    const user = join(project.cwd, "user");
    write(join(user, "tsconfig.json"), JSON.stringify({ compilerOptions }));
    write(
      join(user, "app.ts"),
      'import { Session } from "../dist/index.mjs"; export const cleanups = new Session().cleanups;',
    );
    const exported = listed('export type { DisposableStack } from "erm-polyfill"');
    expect(await afterBuild(source, `${tsc} -p user`)).toContain(listed("TS4023"));
    expect(await afterBuild(`${source} ${exported}`, `${tsc} -p user`)).toBe("");
  });

  test("a build for CommonJS too works, and keeps the licence", async () => {
    const code = 'console.log(typeof new (require("./dist/index.cjs").Session)().onClose)';
    const command = `test -s dist/LICENSE; test -s dist/index.mjs; ${nodeBinary(16)} -e '${code}'`;
    const flags = listed("--format esm,cjs");
    expect(await afterBuild(recipe("library/src/index.ts"), command, flags)).toBe("function\n");
  });

  test("an app's tracker sees the copy's stacks only after /auto", async () => {
    const count = (first) => `${nodeBinary(16)} --input-type=module -e '${first}
      import { trackLeaks } from "erm-polyfill/toolkit/leaks"; import { Session } from "my-library";
      const tracker = trackLeaks(), session = new Session();
      session.onClose(() => {});
      console.log(tracker.leaks().length)'`;
    const command = `${count("")}\n${count('import "erm-polyfill/auto";')}`;
    expect(await afterBuild(recipe("library/src/index.ts"), command)).toBe("0\n1\n");
  });

  test("under `isolatedDeclarations`, the method's key is the global symbol", async () => {
    const options = { ...compilerOptions, isolatedDeclarations: true };
    const config = JSON.stringify({ compilerOptions: options, files: ["src/index.ts"] });
    write(join(project.cwd, "isolated.json"), config);
    const typed = recipe("library/src/index.ts");
    const mended = `import "erm-polyfill/auto/symbols";
      ${typed.replace("[dispose](): void", listed("[Symbol.dispose](): void"))}`;
    const code =
      'import("my-library").then((it) => console.log(Symbol.dispose in new it.Session()))';
    const build = (source) =>
      afterBuild(source, `${nodeBinary(16)} -e '${code}'`, "--tsconfig isolated.json");
    expect(await build(typed)).toContain(listed("TS9038"));
    expect(await build(mended)).toBe("true\n");
  });
});
