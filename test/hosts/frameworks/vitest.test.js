import { expect, onTestFinished, test } from "vitest";
import { recipe } from "../support/docs.js";
import { launch } from "../support/webdriver.js";
import { createProject } from "./project.js";

const spec = (body) =>
  `import { expect, test } from "vitest"; test("case", async () => { ${body} });`;
const specs = {
  "using.test.js": spec(`const log = [];
    { using stack = new DisposableStack(); stack.defer(() => log.push("disposed")); }
    expect(log).toEqual(["disposed"]);`),
  "plain.test.js": spec("expect(document.body.tagName).toBe('BODY');"),
};

test("Vitest's browser mode passes in WebKit, with the feature and without", async () => {
  const project = createProject("vitest-browser", {
    ...specs,
    "recipe.js": recipe("vite.config.js"),
    "vite.config.js": `import { preview } from "@vitest/browser-preview"; import recipe from "./recipe.js";
      export default { ...recipe, test: { api: { host: "127.0.0.1" },
        browser: { enabled: true, provider: preview(), instances: [{ browser: "webkit" }] } } };`,
  });
  const browser = await launch("WebKit");
  onTestFinished(() => browser.close());
  // This provider leaves it to us to open the page.
  const job = project.start("vitest run", { BROWSER: "none" });
  await expect.poll(() => job.output, { timeout: 60_000 }).toMatch(/runner started at http/);
  await browser.open(/runner started at (\S+)/.exec(job.output)[1]);
  await job.exit;
  expect(job.output).toMatch(/Tests +2 passed/);
});

test.each(["jsdom", "node"])(
  "`vitest --root` works in %s, with the package hoisted above that root",
  async (environment) => {
    const project = createProject(`vitest-${environment}`, {
      "node_modules/early/index.js": 'module.exports = typeof globalThis["Disposable" + "Stack"];',
      "packages/web/package.json": '{ "type": "module" }',
      // The root of a repository, above which Vite reads nothing.
      "packages/web/pnpm-workspace.yaml": "",
      "packages/web/vite.config.js": recipe("vite.config.js"),
      "packages/web/using.test.js": specs["using.test.js"],
      "packages/web/early.test.js": spec(
        'expect((await import("early")).default).toBe("function");',
      ),
    });
    const output = await project.run(`vitest run --root packages/web --environment ${environment}`);
    expect(output).toMatch(/Tests +2 passed/);
  },
);
