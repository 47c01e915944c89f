import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { file, fixture } from "../support/consumer.js";
import { tsc } from "../support/tsc.js";

const resolutions = {
  node16: { module: "node16", moduleResolution: "node16" },
  bundler: { module: "esnext", moduleResolution: "bundler" },
};

/** A fixture as an ES module and as CommonJS, so that both sets of declarations meet. */
const inBothFormats = (name) => {
  const source = readFileSync(fixture(`types/${name}.ts`), "utf8").replace(
    "./is.cjs",
    "./test/hosts/fixtures/types/is.cjs",
  );
  return [file(source, "ts"), file(source, "cts")];
};

describe.each(["5.2", "5.9", "6", "7"])("TypeScript %s", (version) => {
  describe.each(Object.keys(resolutions))("%s resolution", (resolution) => {
    const check = (names, options) => {
      const files = names.flatMap((name) =>
        inBothFormats(name).slice(0, resolution === "node16" ? 2 : 1),
      );
      expect(tsc(version, files, { ...resolutions[resolution], ...options })).toBe("");
    };
    const withoutAuto = ["ponyfill", "symbols", "toolkit"];

    test.each([
      { lib: ["es2022"], types: [] },
      { lib: ["es2022"], types: ["node"] },
      { lib: ["es2022", "esnext.disposable"], types: [] },
      { lib: ["es2022", "esnext.disposable"], types: ["node"] },
    ])("lib $lib, types $types", (options) => {
      // /auto brings esnext.disposable along, which would hide what the others lack.
      check(options.lib.length > 1 ? [...withoutAuto, "auto"] : withoutAuto, options);
    });

    test("toolkit/web infers the DOM's events", () => check(["dom"], { lib: ["es2022", "dom"] }));

    test("toolkit/web and toolkit/node fit Node's types", () =>
      check(["node"], { lib: ["es2022"], types: ["node"] }));

    test.each(["auto", "symbols", "toolkit"])("%s brings its own types", (name) =>
      check([name], { lib: ["es2022"] }),
    );
  });
});

test("the ponyfill declares no global class that it does not install", () => {
  const source = file('import "erm-polyfill"; new DisposableStack();', "ts");
  expect(() => tsc("5.9", [source], { lib: ["es2022"] })).toThrow(
    "Cannot find name 'DisposableStack'",
  );
});

test.each(["5.2", "5.9", "7"])("TypeScript %s needs no `lib` for the target es2015", (version) => {
  for (const entry of ["", "/auto", "/toolkit", "/toolkit/web", "/toolkit/leaks"]) {
    const source = file(`import "erm-polyfill${entry}";`, "ts");
    expect(tsc(version, [source], { target: "es2015" })).toBe("");
  }
});

test.each(["ws", "plugins"])("the types fit those of %s", (name) => {
  const options = { module: "nodenext", types: ["node"], skipLibCheck: true };
  expect(tsc("5.9", inBothFormats(name), options)).toBe("");
});

test("with /auto, a subclass of Map must declare MapIterator", () => {
  const subclass =
    "export declare class Sorted extends Map<string, number> { keys(): IterableIterator<string> }";
  const compile = (code) => tsc("5.9", [file(code, "ts")], { lib: ["es2022"] });
  expect(compile(subclass)).toBe("");
  expect(() => compile(`import "erm-polyfill/auto"; ${subclass}`)).toThrow("MapIterator");
});
