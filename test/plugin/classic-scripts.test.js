// The paths of Windows, which no real dev server has here.
import ermPolyfill from "erm-polyfill/plugin/vite";
import { expect, test } from "vitest";

test.each([
  ["/@fs/C:/code/lib.js", "C:/code/lib.js"],
  ["/@fs/code/lib.js", "/code/lib.js"],
])("a classic script that is asked for as %s is left alone", async (url, id) => {
  const plugin = ermPolyfill();
  const config = { root: "/app", base: "/", command: "serve", plugins: [] };
  const transform = () => plugin.transform.handler.call({}, "var key = Symbol.dispose;", id);
  plugin.configResolved(config);
  expect(await transform()).toBeDefined();
  const request = { url, headers: { "sec-fetch-mode": "no-cors" } };
  plugin.configureServer({
    config,
    middlewares: { use: (handle) => handle(request, {}, () => {}) },
  });
  expect(await transform()).toBeUndefined();
});
