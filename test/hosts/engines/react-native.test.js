// Real Metro, then an engine. engines.test.js runs the behaviour suite the same way.
import { describe, expect, test } from "vitest";
import { file, fixture } from "../support/consumer.js";
import { reactNative } from "../support/engines.js";

const app = (code) => file(`import "erm-polyfill/auto"; ${code}`);

describe.each(Object.keys(reactNative))("%s", (name) => {
  const { engine, release } = reactNative[name];

  test.each([
    ["a release build", {}],
    ["a development build", { dev: true }],
    ["a Metro that does not know `exports`", { exports: false }],
  ])("an async generator of another module is disposable in %s", (_, options) => {
    const lines = file(
      "export async function* lines(log) { try { yield 1; } finally { log.push('closed'); } }",
    );
    const program =
      app(`import { lines } from "${lines}"; import { asyncScope } from "erm-polyfill/toolkit";
    const log = [];
    asyncScope((stack) => stack.use(lines(log)).next()).then(() => print(JSON.stringify(log)));`);
    expect(engine(program, options)).toEqual(["closed"]);
  });

  test("React Native's stack parser finds a double failure's own frames", () => {
    const functions = engine(
      app(`import parseErrorStack from "react-native/Libraries/Core/Devtools/parseErrorStack";
    import { fail } from "${fixture("failing.js")}";
    print(JSON.stringify(parseErrorStack(fail().stack).map((frame) => frame.methodName)));`),
    );
    expect(functions).toEqual(expect.arrayContaining(["dispose", "fail"]));
  });

  test("listen takes React Native's own emitter, and one that wraps it as AppState does", () => {
    const program =
      app(`import EventEmitter from "react-native/Libraries/vendor/emitter/EventEmitter";
    import { listen } from "erm-polyfill/toolkit/web";
    const [emitter, log] = [new EventEmitter(), []];
    const appState = { addEventListener: (type, listener) => emitter.addListener(type, listener) };
    const subscriptions = [emitter, appState].map((target) => listen(target, "change", (state) => log.push(state)));
    emitter.emit("change", "active");
    for (const each of subscriptions) each.dispose();
    print(JSON.stringify([...log, emitter.listenerCount("change")]));`);
    expect(engine(program)).toEqual(["active", "active", 0]);
  });

  test("of the toolkit's resources, only the sync ones of 0.89 can be frozen", () => {
    const program = app(`import { asyncDisposable, disposable } from "erm-polyfill/toolkit";
      const frozen = (make) => Object.freeze(make(() => {}));
      const outcomes = [async () => frozen(disposable).dispose(), () => frozen(asyncDisposable).disposeAsync()];
      Promise.all(outcomes.map((run) => run().then(() => true, () => false))).then((all) => print(JSON.stringify(all)));`);
    expect(engine(program)).toEqual([release === "0.89", false]);
  });

  test("within refuses an async manager that Metro has lowered", () => {
    const program = app(`import { within } from "erm-polyfill/toolkit";
    const managers = [{ async enter() {}, exit() {} }, { enter() {}, async exit() {} }, async function* () { yield; }];
    print(JSON.stringify(managers.map((manager) => { try { within(manager, () => {}); } catch (error) { return error.message; } })));`);
    expect(engine(program)).toEqual(Array(3).fill("within: manager is async; use withinAsync"));
  });
});
