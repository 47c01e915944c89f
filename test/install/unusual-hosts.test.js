// Hosts that lack something, or that other code has changed. Each is a new realm.
import { join } from "node:path";
import { buildSync } from "esbuild";
import { describe, expect, test } from "vitest";
import { root } from "../../scripts/lib/files.js";
import { hideSymbols, realm } from "../support/node.js";

describe.each(["esm", "native"])("dist/%s", (build) => {
  /** A realm without the symbols, in which `setUp` runs and then the ponyfill loads, as `erm`. */
  function load(setUp = "", options = {}) {
    const run = realm();
    const entryPoints = [join(root, "dist", build, "index.js")];
    const settings = { entryPoints, bundle: true, write: false, globalName: "erm", ...options };
    run(`"use strict"; ${hideSymbols} ${setUp}; ${buildSync(settings).outputFiles[0].text}`);
    return run;
  }
  const setRivals = "Symbol.dispose = Symbol(); Symbol.asyncDispose = Symbol();";
  const iteratorStatuses =
    "(({ iteratorDispose: a, asyncIteratorDispose: b }) => [a, b].join())(erm.install())";

  test("the classes keep their names through a minifier", () => {
    const names = load("", { minify: true })(
      "[erm.DisposableStack.name, erm.AsyncDisposableStack.name].join()",
    );
    expect(names).toBe("DisposableStack,AsyncDisposableStack");
  });

  test("the symbols are those that the host has, whatever they are", () => {
    const run = load(setRivals);
    expect(run("erm.dispose === Symbol.dispose && erm.asyncDispose === Symbol.asyncDispose")).toBe(
      true,
    );
  });

  test("inside Jest, a stack has its disposer under Node's symbol and under the compilers'", () => {
    const run = load('var process = { version: "v20.20.2" }');
    const keysOf = (name) =>
      run(`Object.getOwnPropertySymbols(erm.${name}.prototype)`)
        .map(Symbol.keyFor)
        .filter(Boolean)
        .join();
    expect(keysOf("DisposableStack")).toBe("nodejs.dispose,Symbol.dispose");
    expect(keysOf("AsyncDisposableStack")).toBe("nodejs.asyncDispose,Symbol.asyncDispose");
  });

  test("a method whose key was a missing symbol is not taken for a disposer", () => {
    expect(() => load()("new erm.DisposableStack().use({ [Symbol.dispose]() {} })")).toThrow(
      "value has no disposer",
    );
  });

  test("the iterator disposers name themselves if they have no receiver", () => {
    expect(() => load()("erm.install(); [].keys()[Symbol.dispose].call(null)")).toThrow(
      "Iterator[Symbol.dispose]: wrong receiver",
    );
  });

  test("the iterator disposers are reported under a rival symbol", () => {
    expect(load()(setRivals + iteratorStatuses)).toBe("installed,installed");
  });

  test("the iterator disposers are reported under ours, if `Symbol` is frozen", () => {
    expect(load("Object.freeze(Symbol)")(iteratorStatuses)).toBe("installed,installed");
  });

  test("where async generators are lowered, only their disposer is missing", () => {
    const run = load("", { target: "es2017" });
    expect(run(iteratorStatuses)).toBe("installed,failed");
    expect(run("Symbol.asyncDispose in [].keys()")).toBe(false);
  });

  test("a host without `globalThis` gets the globals on `self`", () => {
    const run = load("var self = this; delete this.globalThis");
    expect(run("erm.install(); typeof DisposableStack")).toBe("function");
  });

  test("a global that is kept is not defined again", () => {
    const run = load();
    run("globalThis.DisposableStack = erm.DisposableStack; erm.install()");
    expect(run('Object.keys(globalThis).includes("DisposableStack")')).toBe(true);
  });

  test("a faulty SuppressedError gives its prototype to ours", () => {
    const run = load("var Faulty = (globalThis.SuppressedError = class extends Error {})");
    expect(run("erm.install(); Faulty.prototype.constructor === erm.SuppressedError")).toBe(true);
  });

  if (build !== "native") return;

  test("Babel's stand-in for Symbol.asyncIterator is known", () => {
    const run = load(`const { getPrototypeOf: up } = Object;
      up(up(async function* () {}.prototype))["@@asyncIterator"] = function () { return this; };
      delete Symbol.asyncIterator`);
    expect(run(iteratorStatuses)).toBe("installed,installed");
  });
});
