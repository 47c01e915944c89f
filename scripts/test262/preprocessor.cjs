// test262-harness calls this on each case: it loads the polyfill, and lowers `using` if asked to.
const { readFileSync } = require("node:fs");

const { TEST262_SCRIPT = "", TEST262_LOWER } = process.env;

// Each realm must start without the classes and the disposers, or the host's code would be under
// test.
const loadPolyfill = JSON.stringify(`
  if (globalThis.DisposableStack || globalThis.SuppressedError || [].keys()[Symbol.dispose]) {
    throw new Error("this realm has the built-ins already");
  }
  ${readFileSync(TEST262_SCRIPT, "utf8")}`);

const prelude = `
  (function prepare(realm) {
    var loaded = realm.evalScript(${loadPolyfill});
    if (loaded.type !== "normal") throw loaded.value;
    var createRealm = realm.createRealm;
    realm.createRealm = function (options) { return prepare(createRealm.call(realm, options)); };
    return realm;
  })($262);\n`;

// One staging case uses this for its own ends, and Node 20 lacks it.
const withResolvers = `
  Promise.withResolvers ??= () => {
    const result = {};
    result.promise = new Promise((resolve, reject) => Object.assign(result, { resolve, reject }));
    return result;
  };\n`;

/** @type {(code: string) => string} */
const lower = (code) => {
  const ts = require("typescript");
  // With no helpers emitted, the output calls those of tslib, which define themselves as globals.
  const compilerOptions = { target: ts.ScriptTarget.ES2022, noEmitHelpers: true };
  const tslib = readFileSync(require.resolve("tslib/tslib.js"), "utf8");
  const { outputText } = ts.transpileModule(code, { compilerOptions, fileName: "case.js" });
  return `$262.evalScript(${JSON.stringify(tslib)});${withResolvers}${outputText}`;
};

/** @type {(test: { contents: string }) => boolean} */
module.exports = (test) => {
  // The directive of the strict run has to stay first.
  const [directive = ""] = /^"use strict";\n/.exec(test.contents) ?? [];
  const code = test.contents.slice(directive.length);
  test.contents = directive + prelude + (TEST262_LOWER ? lower(code) : code);
  return true;
};
