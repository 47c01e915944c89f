import { basename, join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { write } from "../../../scripts/lib/files.js";
import { bundle, file, fixture, integrity } from "../support/consumer.js";
import { recipe } from "../support/docs.js";
import { all, expectSuite, lostOnMove } from "../support/expectations.js";
import { serve } from "../support/server.js";
import { launch, resultAt } from "../support/webdriver.js";

const url = (contents, extension) => `/${basename(file(contents, extension))}`;
const scriptUrl = "/dist/erm-polyfill.min.js";
const suiteUrl = url(bundle(fixture("in-browser.js")));

const worker = url(
  `importScripts("${scriptUrl}", "${suiteUrl}"); result.then((value) => postMessage(value));`,
);
const pages = {
  "a script tag": `<script src="${scriptUrl}" ${integrity()}></script><script src="${suiteUrl}"></script>`,
  "a module": `<script type="module" src="${url(`import "/dist/esm/auto.js"; import "${suiteUrl}";`)}"></script>`,
  "a worker": `<script src="${url(`result = new Promise((resolve, reject) => {
    Object.assign(new Worker("${worker}"), { onmessage: (event) => resolve(event.data), onerror: reject });
  });`)}"></script>`,
};

describe.each([
  { name: "WebKit", isNative: false, hostFails: [] },
  { name: "Chromium", isNative: true, hostFails: lostOnMove },
  {
    name: "Firefox",
    isNative: true,
    hostFails: ["the async iterator disposer passes no argument"],
  },
])("$name", ({ name, isNative, hostFails }) => {
  let server;
  let browser;
  beforeAll(async () => {
    server = await serve();
    browser = await launch(name);
  });
  afterAll(async () => {
    server?.close();
    await browser?.close();
  });

  const resultOf = (html) =>
    resultAt(browser, server.origin + url(`<!doctype html>${html}`, "html"));

  const resultOfModule = (name, call) =>
    resultOf(
      `<script src="${url(bundle(file(`import * as module from "${fixture(name)}"; window.result = module.${call};`)))}"></script>`,
    );

  test.each(Object.keys(pages))("from %s, under a CSP without unsafe-eval", async (way) => {
    const result = await resultOf(pages[way]);
    expect(result).toMatchObject({ isNative, isEvalBlocked: true });
    expectSuite(result.suite, hostFails);
  });

  test("through named imports", async () => {
    const survey = await resultOfModule("survey.js", "survey()");
    expect(survey.report).toEqual(all(isNative ? "kept" : "installed"));
    expect(survey.hostClasses).toHaveLength(isNative ? 3 : 0);
    expectSuite(survey.ours);
    expectSuite(survey.toolkit);
  });

  test("toolkit/web, with locks that a worker contends for", async () => {
    const rival = url(bundle(fixture("rival.js")));
    const result = await resultOfModule("web-survey.js", `surveyWeb("${rival}")`);
    expect(result).toEqual({ passed: 13, failures: {}, unhandled: [] });
  });

  test("listen follows the real state of a signal", async () => {
    expect(await resultOfModule("web-survey.js", "surveySignals()")).toEqual({
      passed: 2,
      failures: {},
    });
  });

  test("from the one module for a CDN, in one request", async () => {
    const imports = recipe("page.js").replace('"/', '"/dist/');
    const page = `${imports}
      const before = typeof DisposableStack;
      const timer = scope((stack) => stack.use(interval(() => {}, 1000)));
      const requests = performance.getEntriesByType("resource").filter(({ name }) => name.includes("/dist/"));
      window.result = [before, timer.disposed, requests.length];`;
    expect(await resultOf(`<script type="module" src="${url(page)}"></script>`)).toEqual([
      isNative ? "function" : "undefined",
      true,
      1,
    ]);
  });

  test("a double failure has a message, and Sentry's parser finds its own frames", async () => {
    const { message, functions } = await resultOfModule("double-failure.js", "inBrowser()");
    expect(message).not.toBe("");
    expect(functions).toContain("disposeBoth");
  });

  test("the example page", async () => {
    await browser.open(`${server.origin}/examples/browser/index.html`);
    const texts = (selector) =>
      browser.evaluate(
        `[...document.querySelectorAll("${selector}")].map((node) => node.textContent)`,
      );
    await expect
      .poll(() => texts("tbody td"), { timeout: 20_000 })
      .toEqual(Array(7).fill(isNative ? "native" : "polyfilled"));
    await expect.poll(() => texts("#log li")).toHaveLength(7);
    expect((await texts("#log li")).at(-1)).toMatch(/SuppressedError.*socket.*cache/);
    if (process.env.SCREENSHOTS)
      write(join(process.env.SCREENSHOTS, `${name}.png`), await browser.screenshot());
  });
});
