import { createRequire } from "node:module";
import { expect, test } from "vitest";
import { readJson, root } from "../../../scripts/lib/files.js";
import { compile, testRule } from "./support.js";

const require = createRequire(import.meta.url);

/** A call of each export that makes a resource. */
const makers = {
  "erm-polyfill": { DisposableStack: "new *()", AsyncDisposableStack: "new *()" },
  "erm-polyfill/implementation": { DisposableStack: "new *()", AsyncDisposableStack: "new *()" },
  "erm-polyfill/toolkit": {
    disposable: "*(work)",
    asyncDisposable: "*(work)",
    attach: "*({}, work)",
    attachAsync: "*({}, work)",
    DisposableSet: "new *()",
    AsyncDisposableSet: "new *()",
    DisposableMap: "new *()",
    AsyncDisposableMap: "new *()",
    DisposableSlot: "new *()",
    AsyncDisposableSlot: "new *()",
    own: "*(resource)",
    ownAsync: "*(resource)",
    share: "*(resource)",
    shareAsync: "*(resource)",
  },
  "erm-polyfill/toolkit/web": {
    abortController: "*()",
    listen: '*(new EventTarget(), "ping", work)',
    lock: 'await *("name")',
    animationFrames: "*(work)",
    interval: "*(work, 1)",
    timeout: "*(work, 1)",
  },
  "erm-polyfill/toolkit/node": {
    mkdtempDisposable: 'await *("prefix")',
    mkdtempDisposableSync: '*("prefix")',
  },
  "erm-polyfill/toolkit/leaks": { trackLeaks: "*()" },
};

const aliasOf = (entry) => entry.replace(/\W/g, "_");
const importOf = (entry) => `import * as ${aliasOf(entry)} from "${entry}";`;

test("the list has every export whose result is disposable", () => {
  const entries = Object.entries(readJson(`${root}/package.json`).exports)
    .filter(([, { node }]) => node)
    .map(([subpath]) => `erm-polyfill${subpath.slice(1)}`);
  const { program, source } = compile(entries.map(importOf).join("\n"));
  const checker = program.getTypeChecker();
  const givesResource = (signature) =>
    checker
      .getNonNullableType(checker.getAwaitedType(signature.getReturnType()))
      .getProperties()
      .some(({ escapedName }) => /^__@(asyncD|d)ispose@/.test(escapedName));
  const found = source.statements.flatMap(({ moduleSpecifier }) =>
    checker
      .getExportsOfModule(checker.getSymbolAtLocation(moduleSpecifier))
      .filter(({ name }) => name in require(moduleSpecifier.text))
      .filter((symbol) => {
        const type = checker.getTypeOfSymbol(symbol);
        return [...type.getCallSignatures(), ...type.getConstructSignatures()].some(givesResource);
      })
      .map(({ name }) => `${moduleSpecifier.text} ${name}`),
  );
  const listed = Object.entries(makers).flatMap(([entry, calls]) =>
    Object.keys(calls).map((name) => `${entry} ${name}`),
  );
  expect(found.sort()).toEqual(listed.sort());
});

testRule("a forgotten `using` on our own exports", {
  given: `${Object.keys(makers).map(importOf).join("\n")}
    declare const resource: Disposable;
    declare function work(): void;`,
  // The variable is read, because the rule reports an unread one whatever has made it.
  invalid: Object.entries(makers).flatMap(([entry, calls]) =>
    Object.entries(calls).map(([name, call]) => {
      const value = call.replace("*", `${aliasOf(entry)}.${name}`);
      return `(async () => { const it = ${value}; console.log(it); });`;
    }),
  ),
});
