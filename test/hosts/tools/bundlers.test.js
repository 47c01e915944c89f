import { minify } from "terser";
import { describe, expect, test } from "vitest";
import { bundlers } from "../support/bundlers.js";
import { bundle, file, fixture } from "../support/consumer.js";
import { node } from "../support/engines.js";
import { expectSuite } from "../support/expectations.js";

describe.each(Object.keys(bundlers))("%s", (name) => {
  const build = (source) => bundlers[name](file(source));
  const typesAfter = async (imports) => {
    const code = await build(`${imports};
      console.log(JSON.stringify([typeof Symbol.dispose, globalThis.AsyncDisposableStack?.name]));`);
    return node(16)(file(code));
  };

  test("keeps a bare /auto import", async () => {
    expect(await typesAfter('import "erm-polyfill/auto"')).toEqual([
      "symbol",
      "AsyncDisposableStack",
    ]);
  });

  // webpack 5.114 drops some calls whose result is unused: of a function that starts with `const`
  // and ends with `return`.
  test("keeps a call of install() whose result is not used", async () => {
    expect(await typesAfter('import { install } from "erm-polyfill"; install()')).toEqual([
      "symbol",
      "AsyncDisposableStack",
    ]);
  });

  test("keeps a bare /auto/symbols import", async () => {
    expect(await typesAfter('import "erm-polyfill/auto/symbols"')).toEqual(["symbol", null]);
  });

  test("its minifier leaves the polyfill and the toolkit as they behave", async () => {
    const { globals, ours, toolkit } = node(16)(
      file(await bundlers[name](fixture("print-survey.js"))),
    );
    expectSuite(globals);
    expectSuite(ours);
    // The tracker's cases go by lines and by the names of classes, which a minifier takes away.
    expect(
      Object.keys(toolkit.failures).filter((title) => !title.startsWith("the tracker")),
    ).toEqual([]);
    expect(toolkit.passed).toBeGreaterThan(100);
  });

  test("drops the names that are not used", async () => {
    const imports =
      'import { AsyncDisposableStack, DisposableStack, install } from "erm-polyfill";';
    const one = await build(`${imports} console.log(new DisposableStack().disposed);`);
    expect(node(16)(file(one))).toBe(false);
    expect(one).not.toMatch(/AsyncDisposableStack\.use|"installed"|`installed`/);
    expect(await build(`${imports} console.log(1);`)).not.toMatch(/dispose|Reflect/i);
  });

  test("drops the stream code of `attach` from a bundle that has other tools", async () => {
    const using = (tool) =>
      build(`import { ${tool} } from "erm-polyfill/toolkit"; console.log(${tool});`);
    expect(await using("attach")).toContain("writableEnded");
    expect(await using("scope")).not.toContain("writableEnded");
  });
});

test.each([
  [[], []],
  [["return"], ["closed"]],
])(
  "with property names mangled, but for %j, an iterator's disposal gives %j",
  async (reserved, log) => {
    const app = file(`import "erm-polyfill/auto";
    const log = [];
    const lines = (function* () { try { yield; } finally { log.push("closed"); } })();
    lines.next();
    lines[Symbol.dispose]();
    console.log(JSON.stringify(log));`);
    const { code } = await minify(bundle(app), { mangle: { properties: { reserved } } });
    expect(node(16)(file(code))).toEqual(log);
  },
);
