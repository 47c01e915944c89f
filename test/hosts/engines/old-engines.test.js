// Engines from before `globalThis`, as in televisions and old WebViews, with the package lowered
// for them.

import { basename } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { nodeBinary } from "../../../scripts/lib/hosts.js";
import { compilers } from "../support/compilers.js";
import { bundle, file, folder, runJson } from "../support/consumer.js";
import { serve } from "../support/server.js";
import { launch, resultAt } from "../support/webdriver.js";

const app = `import "erm-polyfill/auto"; import { errorsOf, AsyncDisposableSet } from "erm-polyfill/toolkit";
  import { timeout } from "erm-polyfill/toolkit/web"; import { trackLeaks } from "erm-polyfill/toolkit/leaks";
  const log = [];
  try {
    using stack = new DisposableStack();
    stack.use([].keys());
    stack.defer(() => { throw "disposer"; });
    throw "body";
  } catch (error) { log.push(error instanceof SuppressedError, ...errorsOf(error)); }
  const tracker = trackLeaks();
  const set = new AsyncDisposableSet();
  set.add(timeout(() => log.push("late"), 1000));
  log.push(tracker.leaks().length);
  set.disposeAsync().then(() => report([...log, tracker.leaks().length]));`;
const expected = [true, "body", "disposer", 1, 0];

const lowered = (name) =>
  compilers[name](
    bundle(file(compilers[name](app, "es2020")), { format: "iife", target: "esnext" }),
    "es2015",
  );

test.each(["esbuild", "TypeScript", "Babel", "SWC"])(
  "lowered by %s, it runs on the V8 of Chromium 51",
  (name) => {
    // Node 6 has that V8. It lacks a page's `self`.
    const page = `if (typeof globalThis !== "undefined") throw new Error("too new");
      global.self = global; global.report = (result) => console.log(JSON.stringify(result));`;
    expect(runJson(nodeBinary(6), [file(page + lowered(name), "cjs")])).toEqual(expected);
  },
);

test("it runs in a page and a worker that have no globalThis", async () => {
  const script = (report) =>
    basename(file(`delete self.globalThis; self.report = ${report}; ${lowered("esbuild")}`));
  const inPage = script(`(page) => {
    new Worker("${script("(result) => postMessage(result)")}").onmessage = ({ data }) => { self.result = [page, data]; };
  }`);
  const [server, browser] = await Promise.all([serve(folder), launch("WebKit")]);
  onTestFinished(() => Promise.all([server.close(), browser.close()]));
  const page = basename(file(`<script src="${inPage}"></script>`, "html"));
  expect(await resultAt(browser, `${server.origin}/${page}`)).toEqual([expected, expected]);
});
