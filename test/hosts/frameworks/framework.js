// One app for every framework: a page that calls `probe` on the server, and again in WebKit.
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { freePort, launch, resultAt } from "../support/webdriver.js";
import { createProject, textAt } from "./project.js";

const withFeature = {
  "conn.js":
    "export class Connection { closed = false; [Symbol.dispose]() { this.closed = true; } }",
  "probe.js": `import { Connection } from "./conn.js";
    import { Pool } from "pool";
    export function probe() {
      const resources = [new Connection(), new Pool()];
      { using stack = new DisposableStack(); for (const each of resources) stack.use(each); }
      return resources.every((each) => each.closed) ? "all-disposed" : "leaked";
    }`,
};

// It looks for the class without a mention. So it also shows that the hosts lack the feature.
const withoutFeature = {
  "probe.js": `export const probe = () =>
    Object.getOwnPropertyNames(globalThis).some((name) => /^Dis.*Stack$/.test(name)) ? "has-the-class" : "bare-host";`,
};

const dependency = {
  "node_modules/pool/package.json":
    '{ "name": "pool", "version": "1.0.0", "type": "module", "main": "index.js", "sideEffects": false }',
  "node_modules/pool/index.d.ts": "export class Pool { closed: boolean; [Symbol.dispose](): void }",
  "node_modules/pool/index.js": `const early = new DisposableStack();
    export class Pool { [Symbol.dispose]() { this.closed = !early.disposed; } }`,
};

/**
 * - `files` import `probe` from `source`. The page and each of `routes` show its result.
 * - `develop`, `build` and `serve` are commands, with the port in `$PORT`. `output` has the
 *   client's build.
 * - `loadedAnyway` lists the places that have the polyfill even if the app never uses it.
 */
export function describeFramework(
  name,
  {
    files,
    source,
    extension = "js",
    routes = [],
    develop,
    build,
    serve,
    output,
    loadedAnyway = [],
  },
) {
  let browser;
  beforeAll(async () => {
    browser = await launch("WebKit");
  });
  afterAll(() => browser?.close());

  describe.each([
    { title: "uses the feature", probe: withFeature },
    { title: "never uses it", probe: withoutFeature },
  ])(`${name}, in an app that $title`, ({ probe }) => {
    const sources = Object.entries(probe).map(([path, code]) => [
      `${source}/${path.replace(/js$/, extension)}`,
      code,
    ]);
    const create = () =>
      createProject(name.toLowerCase().replace(" ", "-"), {
        ...files,
        ...dependency,
        ...Object.fromEntries(sources),
      });

    function expectedIn(place) {
      if (probe === withFeature) return "all-disposed";
      return loadedAnyway.includes(place) ? "has-the-class" : "bare-host";
    }

    async function expectResults(project, command, mode) {
      const port = await freePort();
      const job = project.start(command, { PORT: port, HOST: "127.0.0.1" });
      const origin = `http://127.0.0.1:${port}`;
      // The routes first, so that no page has loaded the polyfill for them.
      for (const path of [...routes, "/"]) {
        expect(await textAt(origin + path, job), path).toContain(
          `server:${expectedIn(`${mode} server`)}`,
        );
      }
      const result = await resultAt(browser, origin).catch((error) => `${error}\n${job.output}`);
      expect(result).toEqual([expectedIn(`${mode} client`)]);
    }

    test("in development", { timeout: 240_000 }, () =>
      expectResults(create(), develop, "development"),
    );

    test("in production", { timeout: 240_000 }, async () => {
      const project = create();
      await project.run(build);
      const hasPolyfill = /a disposer threw after/.test(project.codeIn(output));
      expect(hasPolyfill).toBe(expectedIn("production client") !== "bare-host");
      await expectResults(project, serve, "production");
    });
  });
}
