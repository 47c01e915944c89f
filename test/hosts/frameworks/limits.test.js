// What the manual says is beyond us. If one of these fails, its tool has changed, and so must the
// manual.
import { expect, test } from "vitest";
import { recipe } from "../support/docs.js";
import { createProject } from "./project.js";

test("Svelte refuses `using` in a component, and takes it in a .svelte.ts file", async () => {
  const body =
    'function run() { using stack = new DisposableStack(); stack.defer(() => console.log("disposed")); } run();';
  const project = createProject("svelte", {
    "vite.config.js": `import { svelte } from "@sveltejs/vite-plugin-svelte"; import ermPolyfill from "erm-polyfill/plugin/vite";
      export default { plugins: [ermPolyfill(), svelte({ configFile: false })] };`,
    "App.svelte": `<script>${body}</script>`,
    "logic.svelte.ts": body,
  });
  await project.run("vite build --ssr logic.svelte.ts");
  expect(await project.run("node dist/logic.svelte.js")).toBe("disposed\n");
  expect(await project.run("! vite build --ssr App.svelte")).toMatch(/using/);
});

test("under zone.js, a later async disposer leaves the zone, unless it is wrapped", async () => {
  const project = createProject("zone", {
    "main.js": `import "zone.js/node"; import "erm-polyfill/auto";
      Zone.current.fork({ name: "app" }).run(() => {
        const stack = new AsyncDisposableStack();
        const log = () => console.log(Zone.current.name);
        stack.defer(Zone.current.wrap(log, "cleanup"));
        stack.defer(log);
        stack.defer(log);
        stack.disposeAsync();
      });`,
  });
  expect(await project.run("node main.js")).toBe("app\n<root>\napp\n");
});

test("a resource in a Valtio store works only inside ref()", async () => {
  const code = `${recipe("valtio.js")} console.log(store.request.disposed);`;
  const project = createProject("valtio", {
    "with.js": code,
    "without.js": code.replace("ref(new", "(new"),
  });
  expect(await project.run("node with.js")).toBe("true\n");
  expect(await project.run("! node without.js")).toContain("TypeError");
});

test("Vitest refuses `vi.mock` beside a top-level `using`, and not beside one in a test", async () => {
  const head = 'import { test, vi } from "vitest"; vi.mock("node:os", () => ({}));';
  const using = "using stack = new DisposableStack();";
  const project = createProject("vi-mock", {
    "vite.config.js": recipe("vite.config.js"),
    "top.test.js": `${head} ${using} test("a", () => {});`,
    "inner.test.js": `${head} test("a", () => { ${using} });`,
  });
  expect(await project.run("! vitest run top")).toContain(
    "defined outside of the module's top level scope",
  );
  expect(await project.run("vitest run inner")).toMatch(/Tests +1 passed/);
});
