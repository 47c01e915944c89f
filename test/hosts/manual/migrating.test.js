// docs/migrating.md, on Node 20.
import { describe, expect, test } from "vitest";
import { requireHostTool } from "../../../scripts/lib/hosts.js";
import { file } from "../support/consumer.js";
import { recipe } from "../support/docs.js";
import { node } from "../support/engines.js";
import { tsc } from "../support/tsc.js";

const printedBy = (code, extension) => node(20)(file(code, extension));
const whatwg = "@whatwg-node/disposablestack";

test("a project's own stack classes give way to ours, as the manual lists", () => {
  const program = `import "erm-polyfill/auto";
    class Stack extends DisposableStack { fail(name) { this.defer(() => { throw name; }); } }
    const stack = new Stack();
    stack.fail("thrown last");
    stack.fail("thrown first");
    try { stack.dispose(); } catch ({ error }) {
      console.log(JSON.stringify([error, "dispose" in new AsyncDisposableStack()]));
    }`;
  expect(printedBy(program)).toEqual(["thrown last", false]);
  const compile = (head) =>
    tsc("5.9", [file(`${head} new DisposableStack();`, "ts")], { lib: ["es2022"] });
  expect(compile('import "erm-polyfill/auto";')).toBe("");
  expect(() => compile('import { install } from "erm-polyfill"; install();')).toThrow("TS2304");
});

test("es-shims' /polyfill is a function that gives what /implementation exports", () => {
  const from = (name) => `require("disposablestack/DisposableStack/${name}")`;
  expect(printedBy(`console.log(${from("polyfill")}() === ${from("implementation")})`, "cjs")).toBe(
    true,
  );
});

describe("whatwg-node", () => {
  test("the manual's file has all its exports, and they work", () => {
    const program = `import * as theirs from "${whatwg}"; import * as ours from "${file(recipe("whatwg-node.js"))}";
      ours.patchSymbols();
      console.log(JSON.stringify([Object.keys(theirs).filter((name) => !ours[name]), ours.DisposableSymbols.dispose === Symbol.dispose]));`;
    expect(node(16)(file(program))).toEqual([[], true]);
  });

  test("in TypeScript, that file's symbols are keys only with `as const`", () => {
    const compile = (source) =>
      tsc("5.9", [file(`${source} using _ = { [DisposableSymbols.dispose]() {} };`, "ts")]);
    const source = recipe("whatwg-node.js");
    expect(() => compile(source)).toThrow("TS2850");
    expect(compile(source.replace("asyncDispose };", "asyncDispose } as const;"))).toBe("");
  });

  test("on a runtime without the symbols, its stack closes our resource only after /auto/symbols", () => {
    const program = `import { DisposableStack } from "${whatwg}"; import { disposable } from "erm-polyfill/toolkit";
      const stack = new DisposableStack(), resource = stack.use(disposable(() => {}));
      stack.dispose();
      console.log(resource.disposed);`;
    const heads = ["", 'import "erm-polyfill/auto/symbols";'];
    expect(heads.map((head) => node(16)(file(head + program)))).toEqual([false, true]);
  });

  test("its stacks differ from ours as the table says, and /auto switches it to ours", () => {
    const program = `import { AsyncDisposableStack, DisposableStack } from "${whatwg}";
      const outcomeOf = (action) => { try { action(new DisposableStack()); return "accepted"; } catch (error) { return error.name; } };
      const stack = new AsyncDisposableStack();
      let isAwaited = false;
      stack.use({ [Symbol.dispose]: () => ({ then(done) { isAwaited = true; return done(); } }) });
      await stack.disposeAsync();
      console.log(JSON.stringify([
        outcomeOf((stack) => stack.use(() => {})),
        outcomeOf((stack) => stack.defer(undefined)),
        outcomeOf((stack) => { stack.dispose(); stack.defer(() => {}); }),
        new DisposableStack().disposed,
        new AsyncDisposableStack().disposeAsync() instanceof Promise,
        isAwaited,
      ]));`;
    expect(printedBy(program)).toEqual(["accepted", "accepted", "accepted", true, false, true]);
    expect(printedBy(`import "erm-polyfill/auto"; ${program}`)).toEqual([
      "TypeError",
      "TypeError",
      "ReferenceError",
      false,
      true,
      false,
    ]);
  });
});

test("/auto gives all that core-js's entry for the proposal does", () => {
  const check = `console.log(JSON.stringify([Symbol.dispose, Symbol.asyncDispose, DisposableStack, AsyncDisposableStack,
    SuppressedError, [].keys()[Symbol.dispose]].map((each) => typeof each)));`;
  const withImport = (name) => node(16)(file(`require("${name}"); ${check}`, "cjs"));
  expect(withImport("erm-polyfill/auto")).toEqual(
    withImport("core-js/proposals/explicit-resource-management"),
  );
});

describe("core-js/stable", () => {
  const [theirs, ours] = ['import "core-js/stable/index.js";', 'import "erm-polyfill/auto";'];
  const check = `import { AsyncDisposableStack as Ours } from "erm-polyfill/implementation";
    console.log(AsyncDisposableStack === Ours);`;

  test.each([theirs + ours, ours + theirs])("its async stack wins after %s", (imports) => {
    expect(printedBy(imports + check)).toBe(false);
  });

  test("ours wins with the manual's `exclude`", () => {
    const options = {
      ...JSON.parse(recipe("preset-env.json")),
      useBuiltIns: "entry",
      targets: "safari 15",
      modules: false,
    };
    const { code } = requireHostTool("@babel/core").transformSync(
      `import "core-js/stable"; ${ours}${check}`,
      {
        configFile: false,
        presets: [[requireHostTool.resolve("@babel/preset-env"), options]],
      },
    );
    expect([code.includes("core-js/modules/"), printedBy(code)]).toEqual([true, true]);
  });
});
