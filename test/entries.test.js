import { describe, expect, test } from "vitest";
import { evaluate, hideSymbols, node, realm, script } from "./support/node.js";

const globalsAddedBy = (entry, setUp = "") =>
  evaluate(`${setUp}
    const { getPrototypeOf: up } = Object;
    const places = [globalThis, Symbol, Object.prototype, up(up([].keys())), up(up(async function* () {}.prototype))];
    const keys = () => places.flatMap((place, index) => Reflect.ownKeys(place).map((key) => index + String(key)));
    const before = keys();
    await import("${entry}");
    console.log(keys().filter((key) => !before.includes(key)).length);`);

test.each(["", "/implementation", "/toolkit", "/toolkit/web", "/toolkit/node", "/toolkit/leaks"])(
  "erm-polyfill%s writes no global",
  (entry) => {
    expect(globalsAddedBy(`erm-polyfill${entry}`)).toBe(0);
  },
);

// Temporal's worker freezes the exports of each module that it preloads, at any depth.
test("no module exports the global object, or a constructor of the host's", () => {
  const { modules, found } = evaluate(`import { readdirSync } from "node:fs";
    const ofHost = [globalThis, Symbol, Error, TypeError, ReferenceError, Object, Promise, Reflect];
    const modules = readdirSync("dist/esm", { recursive: true }).filter((path) => path.endsWith(".js"));
    const found = [];
    for (const path of modules) {
      const exported = await import("./dist/esm/" + path.replaceAll("\\\\", "/"));
      for (const name in exported) if (ofHost.includes(exported[name])) found.push(path + " " + name);
    }
    console.log(JSON.stringify({ modules, found }));`);
  expect([modules.length > 50, found]).toEqual([true, []]);
});

describe("on a Node without the classes", () => {
  test("/auto adds five things", () => {
    expect(globalsAddedBy("erm-polyfill/auto")).toBe(5);
  });

  test("/auto/symbols adds two things where the symbols are missing", () => {
    expect(globalsAddedBy("erm-polyfill/auto/symbols", hideSymbols)).toBe(2);
  });

  test("every entry gives the same classes through import and require", () => {
    const copies = evaluate(`
      import { createRequire } from "node:module";
      const require = createRequire(process.cwd() + "/");
      const sources = [];
      for (const entry of ["erm-polyfill", "erm-polyfill/implementation"]) {
        sources.push(await import(entry), require(entry));
      }
      require("erm-polyfill/auto");
      await import("erm-polyfill/auto");
      const names = ["DisposableStack", "AsyncDisposableStack", "SuppressedError"];
      const count = (name) => new Set([globalThis, ...sources].map((source) => source[name].prototype.constructor)).size;
      console.log(JSON.stringify(names.map(count)));`);
    expect(copies).toEqual([1, 1, 1]);
  });

  test("/auto reads two files", () => {
    const { stdout } = node([
      "-p",
      'require("erm-polyfill/auto"); Object.keys(require.cache).length.toString()',
    ]);
    expect(stdout).toBe("2\n");
  });

  test.each(["--import", "-r"])("node %s loads /auto", (flag) => {
    const { stdout } = node([
      flag,
      "erm-polyfill/auto",
      "-e",
      "console.log(typeof DisposableStack)",
    ]);
    expect(stdout).toBe("function\n");
  });

  test("the script can be joined to other scripts, with nothing between them", () => {
    const before = "var log = []; log.push('before')\n";
    const after = "log.push(typeof DisposableStack); log.join()";
    expect(realm()(before + script + after)).toBe("before,function");
  });

  test("the script leaks no name and no strict mode, and can load twice", () => {
    const run = realm();
    const before = run("Object.getOwnPropertyNames(globalThis)");
    expect(run(`${script}\n(function () { return !!this; })()`)).toBe(true);
    const first = run("DisposableStack");
    run(script);
    expect(run("DisposableStack")).toBe(first);
    const added = run("Object.getOwnPropertyNames(globalThis)").filter(
      (key) => !before.includes(key),
    );
    expect([...added].sort()).toEqual([
      "AsyncDisposableStack",
      "DisposableStack",
      "SuppressedError",
    ]);
  });
});
