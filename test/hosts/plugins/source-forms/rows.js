// Small modules, each with a `using` and one other feature of JavaScript, TypeScript or JSX. They
// cover what Oxc's transformer and esbuild's table of features can lower or need a helper for.
// A module's default export is what it prints.

const LEASE = "{ [Symbol.dispose]() { globalThis.disposals++; } }";
const USING = `using lease = ${LEASE};`;
const AWAIT_USING = `await using lease = ${LEASE};`;

/** A module that runs `body` in an async function, after a `using`. */
const row = (body, top = "") => `${top}
async function run() { ${USING} ${body} }
export default run();`;

const MARK = "const seen = []; const mark = (_value, { kind }) => void seen.push(kind);";
const LEGACY_MARK = "const seen = []; const mark = (...all) => void seen.push(all.length);";
const H = "const h = (tag, props, ...children) => [tag, props, children], Group = 'group';";

const javascript = {
  arrows: row(
    "return (function (a) { return (() => [this.b, arguments[0]])(); }).call({ b: 2 }, 1);",
  ),
  parameters: row("const f = (a = 1, ...rest) => [a, ...rest]; return f(undefined, 2, 3);"),
  destructuring: row("const { a, b: [c = 2, ...[d]] } = { a: 1, b: [, 3] }; return [a, c, d];"),
  objects: row("const a = 1; return { a, ['b' + a]: 2, get c() { return 3; }, __proto__: null };"),
  classes: row(`class A { constructor() { this.name = new.target.name; } a() { return 1; } }
    class B extends A { a() { return super.a() + 1; } } return [new B().a(), new B() instanceof A];`),
  generators: row(`function* a() { ${USING} yield 1; yield* [2]; } return [...a()];`),
  "for-of": row(`let n = 0; for (using lease of [${LEASE}, null]) n++; return n;`),
  templates: row("return [`a${1}\\n`, String.raw`\\u{é}\\n`, ((s) => s[0])`\\xg`];"),
  "script-tag": row(
    "const tag = () => ((s) => s)`</script>`; return [tag()[0], tag().raw[0], tag() === tag()];",
  ),
  unicode: row("const é = '\\u{1F600}😀', 𠮷 = 1; return [é, 𠮷, /é/.source];"),
  exponent: row("let a = 2 ** 3; a **= 2; return a;"),
  async: row(`const f = async () => { ${AWAIT_USING} return await 1; }; return f();`),
  "async-generators": row(`async function* a() { ${AWAIT_USING} yield 1; yield* [2]; }
    const all = []; for await (const each of a()) all.push(each); return all;`),
  "for-await": row(`let n = 0; for await (await using lease of [${LEASE}]) n++; return n;`),
  "object-rest": row("const { a, ...rest } = { a: 1, ...{ b: 2 } }; return [a, rest];"),
  "catch-binding": row("try { throw 1; } catch { return 'caught'; }"),
  "optional-chain": row("const a = globalThis.missing; return [a?.b.c ?? 1, a?.(), a?.[0]];"),
  "logical-assignment": row("const a = { b: 0 }; a.b ||= 1; a.b &&= 2; a.c ??= 3; return a;"),
  numbers: row("return [1_000, 0b11, 0o7, String(2n ** 64n)];"),
  regexps: row(`return [/./s, /(?<=a)(?<b>c)/, /\\p{L}/u, /a/dy, /[\\w--a]/v, /<\\/script>/]
    .map((each) => each.exec("Ab\\nac</script>")?.[0]);`),
  "regexp-modifiers": row("return /(?i:a)b/.test('Ab');"),
  fields: row("class A { a = 1; static b = this.name; ['c' + 1] = 2; d; } return [new A(), A.c];"),
  "private-members": row(`class A { #a = 1; static #b = 2; #c() { return 3; } get #d() { return 4; }
    static #e() { return 5; } static get #f() { return 6; }
    all() { return [this.#a++, A.#b, this.#c(), this.#d, A.#e(), A.#f, #a in this]; } }
    return new A().all();`),
  "static-block": row(`class A { static { ${USING} this.a = 1; } } return A.a;`),
  "top-level-await": `${AWAIT_USING} export default await 1;`,
  "top-level-exports": `${USING} export const { a } = { a: 1 }; export let b = 2;
    export class C {} export function d() { return a + b; } export default [d(), typeof C];`,
  "export-star-as": row("return 1;", 'export * as all from "./other.js";'),
  "string-names": row("return a;", 'import { "a b" as a } from "./other.js";'),
  "dynamic-import": row("return (await import('./other.js')).other;"),
  "import-meta": row("return [typeof import.meta.url, typeof import.meta.env.MODE];"),
  "import-glob": row("return Object.keys(import.meta.glob('./oth*.js', { eager: true }));"),
  "import-attributes": row("return data;", 'import data from "./data.json" with { type: "json" };'),
  "import-defer": row("return all.other;", 'import defer * as all from "./other.js";'),
  "unused-import": row("return globalThis.hasLoaded;", 'import { unused } from "./effect.js";'),
  hashbang: row("return 1;", "#!/usr/bin/env node"),
  "direct-eval": row("const local = 1; return eval('local');"),
  labels:
    row(`let n = 0; outer: for (;;) { ${USING} for (;;) if (n++) break outer; else continue outer; }
    return n;`),
  hoisting: row("return early(); function early() { return 1; }"),
  "two-errors": row(`try { using lease = { [Symbol.dispose]() { throw 1; } }; throw 2; }
    catch ({ name, error, suppressed }) { return [name, error, suppressed]; }`),
  "own-globals": row(
    "return [Object, Promise, TypeError];",
    "const Object = 1, Promise = 2, TypeError = 3;",
  ),
  "exported-globals": row(
    `try { await using lease = { [globalThis.Symbol.dispose]() { throw 1; } }; throw 2; }
    catch ({ name }) { return name; }`,
    "export const Error = 1, Object = 2, Promise = 3, Symbol = { dispose: globalThis.Symbol.dispose };",
  ),
  "script-tag-in-script": `{ ${USING} globalThis.disposals += String.raw\`</script>\`.length - 8; }`,
  "helper-names": row(
    "return [_usingCtx, _usingCtx2, __using, __callDispose, _stack, babelHelpers];",
    "var _usingCtx = 1, _usingCtx2 = 2, __using = 3, __callDispose = 4, _stack = 5, babelHelpers = 6;",
  ),
  "helper-texts": row(`return ["babelHelpers.usingCtx", \`
import _usingCtx2 from "@oxc-project/runtime/helpers/usingCtx";
var __using = (stack, value, async) => {
};\`];`),
  "named-module": `const module = { a: [1] }; ${AWAIT_USING} globalThis.disposals += module.a.length;`,
  cycle: `import { early } from "./cycle-partner.js";
    export function run() { ${USING} const named = () => 1; return named(); } export default early;`,
  decorators: `${MARK} @mark class Job { @mark a = 1; @mark get b() {} @mark run() { ${USING} return seen; } }
    export default new Job().run();`,
  accessors: row("class A { accessor a = 1; static accessor #b = 2; } return new A().a;"),
};

const typescript = {
  "type-arguments": row("return [...new Set<string>(['a'])];"),
  annotations: row(
    "const a = [1] as const satisfies readonly number[]; return a[0]!;",
    'import type { Missing } from "./missing.js"; interface A { a: Missing } declare const b: A;',
  ),
  enums: row("return [A.a, A[1], B.b];", "enum A { a, b } const enum B { b = 'b' }"),
  namespaces: `namespace A { ${USING} export const a = 1; } import b = A.a; export default b;`,
  "parameter-properties":
    row(`abstract class A { declare a: 1; b?: 2; constructor(private c = 3) {} }
    return Object.keys(new (class extends A {})());`),
  decorators: javascript.decorators,
  accessors: javascript.accessors,
  "script-tag": javascript["script-tag"],
  cycle: javascript.cycle.replace("cycle-partner", "cycle-partner-of-ts"),
};

const jsx = {
  pragmas: row(
    "return <><a b='1' {...{ c: 2 }}>d &amp; e</a></>;",
    `/** @jsxRuntime classic @jsx h @jsxFrag Group */\n${H}`,
  ),
  "top-level-pragma": `/** @jsxRuntime classic */\n// @jsx h\n${USING} ${H} export default <a />;`,
  "import-source": row(
    "return <a key='b'>it's</a>;",
    "/** @jsxRuntime automatic @jsxImportSource tiny-jsx */",
  ),
};

const withExtension = (extension, rows) =>
  Object.fromEntries(Object.entries(rows).map(([name, code]) => [`${name}.${extension}`, code]));

export const rows = {
  ...withExtension("js", javascript),
  ...withExtension("ts", typescript),
  ...withExtension("jsx", jsx),
  ...withExtension("tsx", jsx),
  "legacy/decorators.ts": `${LEGACY_MARK} @mark class Job { @mark a = 1;
    @mark run(@mark _a?: string) { ${USING} return seen; } } export default new Job().run();`,
  "module.mts": typescript["type-arguments"],
  "common.cjs": `{ ${USING} module.exports = [typeof require, this === exports]; }`,
  "early-return.cjs": `module.exports = 1; { ${USING} } if (module.exports) return; module.exports = 2;`,
  "common.cts": `{ ${USING} module.exports = [...new Set<string>(["a"])]; }`,
  "script-tag.cjs": `{ ${USING} module.exports = String.raw\`</script>\`; }`,
};

const cyclePartner = (name) => `import { run } from "./${name}"; export const early = run();`;

/** What the rows import. */
export const otherFiles = {
  "other.js": 'export const other = 1; export { other as "a b" };',
  "effect.js": "globalThis.hasLoaded = true; export const unused = 1;",
  "data.json": '{ "a": 1 }',
  "cycle-partner.js": cyclePartner("cycle.js"),
  "cycle-partner-of-ts.js": cyclePartner("cycle.ts"),
  "legacy/tsconfig.json": JSON.stringify({
    compilerOptions: { experimentalDecorators: true, emitDecoratorMetadata: true },
  }),
  "node_modules/tiny-jsx/package.json": '{ "type": "module", "exports": { "./*": "./index.js" } }',
  "node_modules/tiny-jsx/index.js":
    "export const jsx = (tag, props, key) => [tag, props, key], jsxDEV = jsx;",
};
