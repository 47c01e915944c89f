// Entries of docs/troubleshooting.md: each message is real, and its remedy works.
import { spawnSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { mkdirSync, symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { write } from "../../../scripts/lib/files.js";
import { bunBinary, hostModules, nodeBinary, requireHostTool } from "../../../scripts/lib/hosts.js";
import { compilers } from "../support/compilers.js";
import { file, folder, run } from "../support/consumer.js";
import { proseOf, recipe } from "../support/docs.js";
import { node } from "../support/engines.js";
import { tsc } from "../support/tsc.js";

/** A message, which must be on the page. */
function listed(message) {
  expect(proseOf("docs/troubleshooting.md")).toContain(message);
  return message;
}

function createProject(files) {
  const cwd = join(folder, randomUUID());
  for (const [path, text] of Object.entries(files)) write(join(cwd, path), text);
  return cwd;
}

test("tRPC 11.1.2 fails after /auto, and neither after /auto/symbols nor in a later version", () => {
  const errorsWith = (entry, name) => {
    const program = `require("erm-polyfill/${entry}");
      const { sseStreamProducer } = require(${JSON.stringify(requireHostTool.resolve(`${name}/unstable-core-do-not-import`))});
      const errors = [];
      const stream = sseStreamProducer({ data: (async function* () { yield 1; })(), ping: { enabled: true, intervalMs: 1000 },
        formatError: ({ error }) => errors.push(error.message) });
      stream.pipeTo(new WritableStream()).then(() => console.log(JSON.stringify(errors)));`;
    return node(20)(file(program, "cjs"));
  };
  expect(errorsWith("auto", "trpc-11.1.2")).toEqual([
    listed("AsyncIterator[Symbol.asyncDispose]: wrong receiver"),
  ]);
  expect(errorsWith("auto/symbols", "trpc-11.1.2")).toEqual([]);
  expect(errorsWith("auto", "@trpc/server")).toEqual([]);
});

test("the toolkit's refusals", () => {
  const program = `import { PassThrough } from "node:stream";
    import { attach, reentrant, withinAsync } from "erm-polyfill/toolkit";
    const attempts = [
      async () => attach(new PassThrough(), (it) => it.end())[Symbol.asyncDispose](),
      async () => withinAsync(reentrant({ enter() {}, exit() {} }), () => {}),
    ];
    console.log(JSON.stringify(await Promise.all(attempts.map((each) => each().catch(String)))));`;
  expect(node(20)(file(program))).toEqual([
    expect.stringContaining(`TypeError: attach: ${listed("stream still has output")}`),
    expect.stringContaining(`TypeError: withinAsync: ${listed("a reentrant is for sync scopes")}`),
  ]);
});

test("a hand-written AsyncGenerator needs a disposer", () => {
  const compile = (member) => {
    const source = `import "erm-polyfill/auto";
      export class Empty implements AsyncGenerator<number> {
        async next() { return { done: true as const, value: undefined }; }
        return(_value: unknown) { return this.next(); }
        throw() { return this.next(); }
        [Symbol.asyncIterator]() { return this; }
        ${member}
      }`;
    return tsc("5.9", [file(source, "ts")], { lib: ["es2022"] });
  };
  expect(() => compile("")).toThrow(listed("TS2416"));
  expect(compile(listed("async [Symbol.asyncDispose]() { await this.return(undefined); }"))).toBe(
    "",
  );
});

test("a compiled async generator has no disposer, and can be adopted", () => {
  const resultOf = (line, target) => {
    const source = `import "erm-polyfill/auto"; async function* rows() { yield 1; }
      (async () => { await using stack = new AsyncDisposableStack(); ${line}; return "works"; })()
        .catch(({ message }) => message).then((text) => console.log(JSON.stringify(text)));`;
    const compile = Object.entries(compilers).find(([name]) => /TypeScript|tsc/.test(name))[1];
    return node(20)(file(compile(source, target)));
  };
  expect(resultOf("await using it = rows()", "es2017")).toContain(listed("Object not disposable"));
  expect(resultOf("await using it = rows()", "es2018")).toBe("works");
  expect(
    resultOf(
      listed("stack.adopt(rows(), async (it) => { await it.return(undefined); })"),
      "es2017",
    ),
  ).toBe("works");
});

/** What Jest prints for one test file. */
function jestOutput(name, config, code) {
  const cwd = createProject({
    "package.json": "{}",
    "pages/.keep": "",
    "jest.config.js": `module.exports = ${config}`,
    [name]: code,
  });
  const args = [join(hostModules, "jest-30/bin/jest.js"), "--no-watchman", "--no-cache"];
  const env = { ...process.env, NEXT_TELEMETRY_DISABLED: "1" };
  return spawnSync(nodeBinary(20), args, { cwd, env, encoding: "utf8" }).stderr;
}

const settings = '{ setupFiles: ["erm-polyfill/auto"] }';

test("next/jest compiles `using` only in TypeScript files", () => {
  const config = `require("next/jest")({ dir: "./" })(${settings})`;
  const code =
    'test("a", () => { using stack = new DisposableStack(); expect(stack.disposed).toBe(false); });';
  expect(jestOutput("a.test.js", config, code)).toContain(
    listed("Using declaration is not enabled"),
  );
  expect(jestOutput("a.test.ts", config, code)).toContain("1 passed");
});

test("a timer under Jest's fake timers is no resource, unlike the toolkit's", () => {
  const outputWith = (name, timer) =>
    jestOutput(
      name,
      settings,
      `const { timeout } = require("erm-polyfill/toolkit/web");
      test("a", () => { jest.useFakeTimers(); const stack = new DisposableStack(); stack.use(${timer}(() => {}, 1));
        stack.dispose(); expect(jest.getTimerCount()).toBe(0); });`,
    );
  expect(outputWith("fake.test.js", "setTimeout")).toContain(listed("value has no disposer"));
  expect(outputWith("ours.test.js", "timeout")).toContain("1 passed");
});

test("code that assigns the symbol works before /auto, unless the host has the symbol", () => {
  const [assign, auto] = ["Symbol.dispose = Symbol();", 'require("erm-polyfill/auto");'];
  const outcome = (code, version = 16) =>
    node(version)(
      file(`"use strict"; ${code} console.log(Symbol.dispose in new DisposableStack());`, "cjs"),
    );
  expect(() => outcome(auto + assign)).toThrow(
    listed("Cannot assign to read only property 'dispose'"),
  );
  expect(outcome(assign + auto)).toBe(true);
  expect(() => outcome(assign + auto, 20)).toThrow("Cannot assign to read only property 'dispose'");
  expect(outcome(auto + assign.replace("=", listed("??=")), 20)).toBe(true);
});

test("under jest-expo, an async generator has a disposer only if Jest compiles our package", () => {
  const code = `test("a", async () => { await using rows = (async function* () {})(); expect(rows).toBeDefined(); });`;
  const babel = `module.exports = { presets: ["babel-preset-expo"],
    plugins: ["erm-polyfill/plugin/babel", "@babel/plugin-transform-explicit-resource-management"] };`;
  const outputWith = (config) => {
    const cwd = createProject({
      "package.json": "{}",
      "babel.config.js": babel,
      "jest.config.js": config,
      "a.test.js": code,
    });
    const args = [join(hostModules, "jest/bin/jest.js"), "--no-watchman"];
    const env = { ...process.env, NODE_PATH: hostModules };
    return spawnSync(nodeBinary(20), args, { cwd, env, encoding: "utf8" }).stderr;
  };
  expect(outputWith('module.exports = { preset: "jest-expo" };')).toContain(
    listed("Object is not disposable"),
  );
  expect(outputWith(recipe("expo/jest.config.js"))).toContain("1 passed");
});

describe("esbuild", () => {
  const esbuild = (cwd, args) =>
    run(join(hostModules, "@esbuild/linux-x64/bin/esbuild"), args.split(" "), { cwd });

  test("compiles the `await using` of a dependency for Node 22", () => {
    const cwd = createProject({
      "app.js": 'import { run } from "raw"; run();',
      "node_modules/raw/package.json": '{ "type": "module", "exports": "./index.js" }',
      "node_modules/raw/index.js":
        "export async function run() { await using it = { [Symbol.dispose]: () => console.log(1) }; }",
    });
    expect(() => node(22)(join(cwd, "app.js"))).toThrow("SyntaxError: Unexpected identifier");
    const args = listed("app.js --bundle --platform=node --target=node22 --outfile=app.cjs");
    esbuild(cwd, args);
    expect(node(22)(join(cwd, "app.cjs"))).toBe(1);
  });

  test("without `splitting`, loses a lazy module's exports unless its `using` is in a function", () => {
    const exportOf = (lazy) => {
      const main = 'import("./lazy.js").then(({ a }) => console.log(JSON.stringify([a])));';
      const cwd = createProject({ "app.js": main, "lazy.js": lazy });
      return node(22)(file(esbuild(cwd, "app.js --bundle --target=es2022 --format=esm")));
    };
    expect(() => exportOf("using it = globalThis.none; export const a = 1;")).toThrow(
      "a is not defined",
    );
    expect(
      exportOf("export const a = (() => { using it = globalThis.none; return 1; })();"),
    ).toEqual([1]);
  });
});

test.each([20, 26])("on Node %i, `using` bypasses a subclass's `dispose`", (version) => {
  expect(proseOf("docs/reference.md")).toContain("`using` bypasses that method");
  const source = `import "erm-polyfill/auto"; const log = [];
    class Named extends DisposableStack { dispose() { log.push("named"); super.dispose(); } }
    class Both extends Named { [Symbol.dispose]() { log.push("symbol"); this.dispose(); } }
    class Async extends AsyncDisposableStack { async disposeAsync() { log.push("async"); } }
    { using a = new Named(), b = new Both(); await using c = new Async(); }
    console.log(JSON.stringify(log));`;
  const program = version === 26 ? source : compilers.esbuild(source, "es2022");
  expect(node(version)(file(program))).toEqual(["symbol", "named"]);
});

/** A module, as one of Vite's versions builds it with our plugin. */
async function buildWithVite(name, source) {
  const root = join(folder, randomUUID());
  mkdirSync(join(root, "node_modules"), { recursive: true });
  symlinkSync(join(hostModules, name), join(root, "node_modules/vite"));
  const { output } = await requireHostTool(name).build({
    root,
    configFile: false,
    logLevel: "silent",
    plugins: [createRequire(`${folder}/`)("erm-polyfill/plugin/vite")()],
    build: { ssr: file(source), write: false },
  });
  return output[0].code;
}

describe("`using` in the head of a `for` loop", () => {
  const head = `let i = 0; const log = [], open = () => ({ [Symbol.dispose]() { log.push(i); } });`;
  const programWith = (loop) => `${head} ${loop} console.log(JSON.stringify(log));`;
  const inBlock = programWith("{ using lease = open(); for (; i < 2; i++) {} }");
  const inHead = () => programWith(listed("for (using lease = open(); i < 2; i++) {}"));

  test.each([
    ["esbuild", (source) => compilers.esbuild(source, "es2022")],
    ["Bun", (source) => run(bunBinary("current"), ["build", "--target=node", file(source)])],
  ])("is left as it is by %s, unlike one in a block", (_, compile) => {
    const built = file(compile(inHead()));
    expect(() => node(20)(built)).toThrow(listed("SyntaxError: Unexpected identifier"));
    expect(node(20)(file(compile(inBlock)))).toEqual([2]);
  });

  test("fails a build by Vite 7, unlike one in a block", async () => {
    await expect(buildWithVite("vite-7", inHead())).rejects.toThrow(
      /Using declaration is not allowed|Expected|parse/i,
    );
    expect(node(20)(file(await buildWithVite("vite-7", inBlock)))).toEqual([2]);
  });
});

test.each([
  ["tsc", (source) => compilers.TypeScript(source, "es2022")],
  ["esbuild", (source) => compilers.esbuild(source, "es2022")],
  ["our Vite plugin", (source) => buildWithVite("vite", source)],
])(
  "after %s, a store outlasts its block unless the `await using` has its own",
  async (_, compile) => {
    const storeAfter = async (statement) => {
      const source = `import { AsyncLocalStorage } from "node:async_hooks";
      const storage = new AsyncLocalStorage();
      await storage.run("outer", async () => {
        { ${listed("using scope = storage.withScope(")}"inner"); ${statement} }
        console.log(JSON.stringify(storage.getStore()));
      });`;
      return node(26)(file(await compile(source)));
    };
    const statement = "await using resource = { async [Symbol.asyncDispose]() {} };";
    expect([await storeAfter(statement), await storeAfter(`{ ${statement} }`)]).toEqual([
      "inner",
      "outer",
    ]);
  },
);
