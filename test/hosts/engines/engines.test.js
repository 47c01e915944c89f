import { join } from "node:path";
import { expect, test } from "vitest";
import { hostModules, nodeBinary } from "../../../scripts/lib/hosts.js";
import { file, fixture, run } from "../support/consumer.js";
import { bun, deno, jsc, node, quickjs, reactNative, workerd } from "../support/engines.js";
import {
  all,
  expectSuite,
  forBothStacks,
  lostOnMove,
  symbolsKept,
  v8Deviations,
} from "../support/expectations.js";

const bare = { report: all("installed"), key: "Symbol.dispose" };
const withNodeKeys = { report: symbolsKept, key: "nodejs.dispose" };
const complete = { report: all("kept"), key: null };
const v8 = { ...complete, globalsFail: v8Deviations };
const refusingBound = {
  key: null,
  report: { ...all("kept"), DisposableStack: "replaced", AsyncDisposableStack: "replaced" },
  globalsFail: ["the async iterator disposer passes no argument"],
};
const reactNative89 = {
  ...bare,
  // This build keeps its state under a symbol, and Babel's async generators have a shorter chain of
  // prototypes.
  oursFail: forBothStacks("keeps its state out of sight"),
  globalsFail: ["the async iterator disposer has the standard's shape"],
};

// `oursFail`: cases that our classes fail on this engine. `globalsFail`: those that only the
// globals fail.
const engines = {
  "Node 14": { engine: node(14), ...bare },
  "Node 16": { engine: node(16), ...bare },
  QuickJS: { engine: quickjs, ...bare },
  jsc: { engine: jsc, ...bare },
  "React Native 0.81 on Hermes 0.12": {
    ...bare,
    // Babel turns methods into plain functions, and this build keeps its state under a symbol.
    oursFail: [
      ...forBothStacks("has named methods that are no constructors"),
      ...forBothStacks("keeps its state out of sight"),
      ...forBothStacks("takes its prototype from new.target"),
    ],
    // Without WeakRef, the tracker cannot get back to a resource.
    toolkitFails: [
      "the tracker watches a resource of the user's until either of its disposers runs",
      "trackers end in any order, and the last puts everything back",
    ],
    globalsFail: [
      "the iterator disposer has the standard's shape",
      "the async iterator disposer has the standard's shape",
    ],
  },
  "React Native 0.89 on jsc": reactNative89,
  "React Native 0.89 on Hermes V1": reactNative89,
  "Node 18": { engine: node(18), ...withNodeKeys },
  "Node 20.4.0": { engine: node("20.4"), ...withNodeKeys },
  "Node 20": { engine: node(20), ...withNodeKeys },
  "Node 22": { engine: node(22), ...withNodeKeys },
  "Node 24": { engine: node(24), ...refusingBound },
  "Deno 2.3": { engine: deno("deno-2.3"), ...refusingBound },
  "Node 26": { engine: node(26), ...v8 },
  Deno: { engine: deno(), ...v8 },
  workerd: { engine: workerd, ...complete, globalsFail: lostOnMove },
  Bun: { engine: bun("current"), ...complete },
  "Bun 1.1.38": {
    engine: bun("1.1"),
    key: null,
    report: { ...symbolsKept, SuppressedError: "replaced" },
  },
  "Bun 1.3.0": {
    engine: bun("1.3"),
    key: null,
    report: { ...all("kept"), AsyncDisposableStack: "replaced" },
  },
};

test.for(Object.keys(engines))("%s", async (name, { skip }) => {
  const { report, key, globalsFail = [], oursFail = [], toolkitFails } = engines[name];
  const engine = engines[name].engine ?? reactNative[name]?.engine;
  if (!engine) skip("HERMES_V1 is not set");
  const survey = await engine(fixture("print-survey.js"));
  expect(survey).toMatchObject({ report, key });
  expect(survey.hostClasses).toEqual(
    Object.keys(report).filter((feature) => /^[A-Z]/.test(feature) && report[feature] === "kept"),
  );
  expectSuite(survey.globals, [...globalsFail, ...oursFail]);
  expectSuite(survey.ours, oursFail);
  expectSuite(survey.toolkit, toolkitFails);
});

test.each([18, 20, 22])("Node %s disposes its own timers, files and servers", (version) => {
  const program = file(
    `require("${fixture("node-handles.cjs")}")().then((result) => console.log(JSON.stringify(result)))`,
    "cjs",
  );
  expect(node(version)(program)).toEqual([
    [true, true, true],
    [false, false, false],
  ]);
});

test.each(["node", "jsdom"])("so does Jest 29's %s environment on Node 20", (environment) => {
  const config = {
    rootDir: fixture(""),
    testRegex: "spec\\.cjs$",
    transform: {},
    testEnvironment: join(hostModules, `jest-environment-${environment}`),
  };
  const jest = join(hostModules, "jest/bin/jest.js");
  const result = JSON.parse(
    run(nodeBinary(20), [jest, "--json", "--no-watchman", `--config=${JSON.stringify(config)}`]),
  );
  expect(result).toMatchObject({ numPassedTests: 1, numFailedTests: 0 });
});

test.each([
  ["Bun 1.1.38", bun("1.1")],
  ["Bun 1.3.0", bun("1.3")],
  ["Node 24", node(24)],
])("on %s, the host's own `using` throws the global SuppressedError", (_, engine) => {
  expect(engine(fixture("native-using.js"))).toEqual([true, true, "disposal", "body"]);
});

test("Node 24's own `using` refuses a bound disposer, and takes it through `disposable`", () => {
  const program = `import "erm-polyfill/auto"; import { disposable } from "erm-polyfill/toolkit";
    const log = [];
    const close = log.push.bind(log, "closed");
    try { using _ = { [Symbol.dispose]: close }; } catch (error) { log.push(error.name); }
    { using _ = disposable(close); }
    console.log(JSON.stringify(log));`;
  expect(node(24)(file(program))).toEqual(["TypeError", "closed"]);
});

test("the React Native build passes the behaviour suite where no compiler has touched it", () => {
  const survey = node(16, "--conditions=react-native")(fixture("print-survey.js"));
  // Its state is under a symbol, which `Reflect.ownKeys` lists.
  expectSuite(survey.globals, forBothStacks("keeps its state out of sight"));
  expectSuite(survey.ours, forBothStacks("keeps its state out of sight"));
  expectSuite(survey.toolkit);
});

test("on Node 24, a named stack is an instance of the global class only after /auto", () => {
  const program = `import { DisposableStack as Named } from "erm-polyfill";
    const before = new Named() instanceof DisposableStack;
    await import("erm-polyfill/auto");
    console.log(JSON.stringify([before, new Named() instanceof DisposableStack]));`;
  expect(node(24)(file(program))).toEqual([false, true]);
});
