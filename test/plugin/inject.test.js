// What the four build plugins share, through the thinnest of them. test/hosts/plugins has the real
// tools.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import loader from "erm-polyfill/plugin/webpack";
import { expect, test, vi } from "vitest";
import { root } from "../../scripts/lib/files.js";

/** The code after the loader, with a short word for what it has added. */
function load(code, resourcePath = "/no-package/file.js") {
  const callback = vi.fn();
  loader.call({ resourcePath, callback }, code);
  return callback.mock.calls[0][1].replace(
    /(import|require)[ (](?:\{ ensureInstalled|"[^"]*ensure).*?\(\);/,
    "<$1>",
  );
}

test.each([
  "class A { [Symbol.dispose]() {} }",
  "a[Symbol\n  .asyncDispose]",
  "a[Symbol?.dispose]",
  "a[Symbol['dispose']]",
  "a[(Symbol as any).dispose]",
  "const { iterator, dispose: key } = Symbol;",
  "new globalThis.AsyncDisposableStack()",
  "error instanceof SuppressedError",
  "using file = open();",
  "{using é=open()}",
  "f(); await using file: File = open();",
  "for (using file of files);",
  "for await (await using file of files);",
  "tslib_1.__addDisposableResource(env, open(), false)",
  "_usingCtx()",
  "__using(stack, open())",
  "_ts_add_disposable_resource(env, open(), false)",
])("%j mentions the feature", (code) => expect(load(code)).toContain("<require>"));

test.each([
  "texture.dispose(); const disposable = Symbol.iterator;",
  "// We are using this: it works\nf();",
  "/**\n * using x = 1 here\n */\nf();",
  "const using = 1; using\nx = 2;",
  "causing = f(), housing(x);",
  "// Symbol.dispose, and nothing else",
  'import { DisposableStack, asyncDispose } from "erm-polyfill"; new DisposableStack()[asyncDispose];',
  'import{SuppressedError as a}from"erm-polyfill/implementation";a()',
  'import {\r\n  type AsyncDisposableStack,\r\n} from "erm-polyfill"; let a: AsyncDisposableStack;',
  'import * as erm$ from "erm-polyfill"; new erm$.DisposableStack();',
  'export { DisposableStack } from "erm-polyfill";',
  '\uFEFFconst { DisposableStack } = require("erm-polyfill"); new DisposableStack();',
  'const erm_polyfill_1 = require("erm-polyfill"); new erm_polyfill_1.DisposableStack();',
])("%j gets no import", (code) => expect(load(code)).toBe(code));

test.each([
  "new AsyncDisposableStack()",
  "new globalThis.DisposableStack()",
  "globalThis['DisposableStack']",
  "a[Symbol.dispose]",
  "const { dispose: key } = Symbol",
  "using stack = new DisposableStack()",
])("beside our own names, %j still mentions the feature", (code) => {
  const names = 'import { DisposableStack, dispose } from "erm-polyfill";';
  expect(load(`${names} ${code}`)).toMatch(/^<import>/);
});

test.each([
  'import { DisposableStack as Named } from "erm-polyfill";',
  'export { DisposableStack } from "erm-polyfill";',
  'import { DisposableStack } from "erm-polyfill-fork";',
  '/*\nimport { DisposableStack } from "erm-polyfill";\n*/ export {};',
])("after %j, DisposableStack is a mention", (code) => {
  expect(load(`${code} new DisposableStack();`)).toContain("<import>");
});

test.each([
  "#!/usr/bin/env node\n<require>Symbol.dispose",
  '\uFEFF"use strict";<require>Symbol.dispose',
  "#!/usr/bin/env node\r<require>Symbol.dispose",
  "/** @jsx h */\n// @flow\n<require>Symbol.dispose",
  "// licence\n'use client'\n\"use strict\" /* why */ ;\r\n<require>Symbol.dispose",
  '<require>"text".concat(Symbol.dispose)',
  '<require>"text"\n  + Symbol.dispose',
  '"use strict"\n<require>!function () { Symbol.dispose }()',
  '<import>import a from "a"; Symbol.dispose',
  '<import>f();import{a}from"a";require(Symbol.dispose)',
  "<import>export default Symbol.dispose",
  "<import>Symbol.dispose, import.meta.url",
  '<import>f(/["`]/, `${{ a: "}" }.a}`, <p>it\'s</p>);\nexport { a }; Symbol.dispose',
  '<require>import("a"); exports.export = Symbol.dispose',
  "<require>module.exports = `${`\nexport default 1`}\nimport a from 'a'` + Symbol.dispose",
  '<require>f(a / b, "/*");\n/*\nexport default a\n*/ module.exports = Symbol.dispose',
  '<require>import a = require("a"); export = Symbol.dispose',
])("it goes in as in %j", (expected) => {
  expect(load(expected.replace(/<(import|require)>/, ""))).toBe(expected);
});

test.each([
  ["/no-package/file.mjs", "<import>"],
  [join(root, "file.js"), "<import>"],
  [join(root, "file.cjs"), "<require>"],
  [join(root, "dist/esm/index.js"), ""],
  ["/app/node_modules/erm-polyfill/dist/esm/index.js", ""],
  ["/no-package/file.d.mts", ""],
  ["/app/node_modules/core-js/modules/es.symbol.dispose.js", ""],
])("code that gives no sign of its format, in %s, gets %j", (path, added) => {
  expect(load("Symbol.dispose", path)).toBe(`${added}Symbol.dispose`);
});

test("a string of megabytes is no trouble", () => {
  expect(load(`f("${"a".repeat(2e7)}"); export default Symbol.dispose`)).toMatch(/^<import>/);
});

test.each([
  ["comment lines", "// using a\n \n".repeat(5e5)],
  ["block comments", "/* using /* a */ ".repeat(5e5)],
  ["escapes", `"${"\\n".repeat(6e6)}";`],
  ["casts", `f("${"Symbol as ".repeat(5e5)}");`],
  ["spaces", " ".repeat(5e6)],
])("nor are megabytes of %s", (_, text) => {
  expect(load(`${text} export default SuppressedError`).includes("<import>")).toBe(true);
});

test("a module that has been through a plugin before gets another name", () => {
  const callback = vi.fn((_, code) => code);
  let code = "export default Symbol.dispose";
  for (const _ of [1, 2]) {
    loader.call({ resourcePath: "/no-package/file.js", callback }, code);
    code = callback.mock.lastCall[1];
  }
  expect(new Set(code.match(/as \w+/g)).size).toBe(2);
});

test("each library that is bundled into the plugins has its licence there", () => {
  const notices = readFileSync(join(root, "dist/cjs/plugin/THIRD-PARTY-NOTICES.txt"), "utf8");
  for (const name of ["magic-string", "es-module-lexer", "@jridgewell/remapping"]) {
    expect(notices).toMatch(new RegExp(`^${name} \\d[^]*?Permission is hereby granted`, "m"));
  }
});

test("the loader asks for bytes, and passes on those of a file that needs nothing", () => {
  const [bytes, callback] = [Buffer.of(0xef, 0xbb, 0xbf, 0xe9), vi.fn()];
  loader.call({ resourcePath: "/no-package/asset.js", callback }, bytes);
  expect([loader.raw, callback.mock.calls[0][1]]).toEqual([true, bytes]);
});

test("called as a plugin, the loader says what it is", () => {
  expect(() => loader()).toThrow("it is a loader");
});
