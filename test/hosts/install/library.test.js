// The README's library: built with tsdown, and then installed in a third project by each client.
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { hostModules, nodeBinary } from "../../../scripts/lib/hosts.js";
import { tarball } from "../support/consumer.js";
import { recipe } from "../support/docs.js";
import { clients, createProject } from "./clients.js";

const folder = mkdtempSync(join(tmpdir(), "erm-library-"));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

const withUsing = `import "erm-polyfill/auto/symbols";
  import { Session } from "./index.js";
  export function run(cleanup: () => void) { using session = new Session(); session.cleanups.defer(cleanup); }`;
let library;

beforeAll(async () => {
  const manifest = JSON.parse(recipe("library/package.json"));
  // `npm install` keeps these versions, so that a new release of a tool cannot fail this test.
  manifest.devDependencies = { tsdown: "0.23.9", typescript: "7.1.2" };
  const { cwd, shell } = createProject(folder, "npm 12", {
    [basename(tarball)]: readFileSync(tarball),
    "package.json": JSON.stringify(manifest),
    "src/index.ts": `${recipe("library/src/index.ts")} export { run } from "./run.js";
      export { disposable, scope } from "erm-polyfill/toolkit"; export { timeout } from "erm-polyfill/toolkit/web";`,
    "src/run.ts": withUsing,
  });
  expect(await shell(recipe("library.sh"))).toMatch(/my-library-1.0.0.tgz\n$/);
  library = readFileSync(join(cwd, "my-library-1.0.0.tgz"));
});

const app = {
  "package.json": '{ "name": "app", "type": "module" }',
  // tsc and an old Node both need a node_modules.
  ".yarnrc.yml": "nodeLinker: node-modules",
  "tsconfig.json": JSON.stringify({
    compilerOptions: { strict: true, target: "es2022", module: "nodenext", types: [] },
  }),
  "app.ts": `import { disposable, run, scope, Session } from "my-library";
    {
      using session = new Session();
      session.cleanups.defer(() => console.log("closed by the app"));
      // @ts-expect-error: the types are real, and not \`any\`
      session.cleanups.missing;
    }
    scope((stack) => stack.use(disposable(() => run(() => console.log("closed by the library")))));`,
};

test("the library has only the code that it uses", () => {
  expect(library.length).toBeLessThan(30_000);
});

test.each(Object.keys(clients))("%s installs it, with its types", async (client) => {
  const { shell } = createProject(folder, client, { ...app, "library.tgz": library });
  const printed = await shell(`${clients[client].command} add ./library.tgz
    test -s node_modules/my-library/dist/erm-polyfill.LICENSE
    echo installed
    ${nodeBinary(24)} ${hostModules}/typescript-7/bin/tsc
    ${nodeBinary(16)} app.js`);
  expect(printed).toMatch(/installed\nclosed by the app\nclosed by the library\n$/);
});
