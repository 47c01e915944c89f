import { includes, same, thrower } from "../assert.js";
import { refuses } from "./twins.js";

/** The same manager in each form. `finish` runs as it exits. */
const forms = {
  "an object": (log, finish) => ({
    value: "value",
    enter() {
      log.push("enter");
      return this.value;
    },
    exit(value, outcome) {
      same([value, "error" in outcome], [this.value, !outcome.ok]);
      log.push(outcome.ok ? "ok" : ["failed", outcome.error]);
      finish?.();
    },
  }),
  "a generator function": (log, finish) =>
    function* () {
      log.push("enter");
      try {
        yield "value";
        log.push("ok");
      } catch (error) {
        log.push(["failed", error]);
      }
      finish?.();
    },
  "a generator": (log, finish) => forms["a generator function"](log, finish)(),
};

export function managers(test, { isAsync, within, failureOf }, api) {
  for (const [form, manage] of Object.entries(forms)) {
    test(`within gives the body only the value of ${form}`, async () => {
      const log = [];
      same(await within(manage(log), (...args) => log.push(args)), 2);
      same(log, ["enter", ["value"], "ok"]);
    });

    test(`within tells ${form} of a failure, which it cannot swallow`, async () => {
      const log = [];
      same(await failureOf(() => within(manage(log), thrower(undefined))), undefined);
      same(log, ["enter", ["failed", undefined]]);
    });

    test(`within joins the error of ${form} to the body's, unless it is the same`, async () => {
      const errorsOf = async (error, body) =>
        api.errorsOf(await failureOf(() => within(manage([], thrower(error)), body)));
      same(await errorsOf("exit", () => {}), ["exit"]);
      same(await errorsOf("exit", thrower("body")), ["body", "exit"]);
      same(await errorsOf("body", thrower("body")), ["body"]);
    });
  }

  test("within runs neither body nor exit after a failed entry", async () => {
    const manager = { enter: thrower("enter"), exit: thrower("exit") };
    same(await failureOf(() => within(manager, thrower("body"))), "enter");
  });

  test("within wants a generator to yield exactly once", async () => {
    const log = [];
    function* twice() {
      try {
        yield;
        yield;
      } finally {
        log.push("closed");
      }
    }
    const messageOf = async (manager) => (await failureOf(() => within(manager, () => {}))).message;
    includes(await messageOf(twice), "yielded twice");
    includes(await messageOf(function* () {}), "did not yield");
    same(log, ["closed"]);
  });

  test("within refuses bad input before it enters", () => {
    const log = [];
    refuses(() => within(forms["an object"](log), "body"), "within", "body is not a function");
    for (const manager of [null, {}, () => {}, { enter: () => log.push("enter") }, [].keys()]) {
      refuses(() => within(manager, () => {}), "within", "manager");
    }
    same(log, []);
  });

  if (isAsync) {
    test("within awaits the entry, the body and the exit in turn", async () => {
      const log = [];
      const later = (name) => async (value) => {
        for (let i = 0; i < 9; i++) await undefined;
        return log.push([name, value]);
      };
      same(await within({ enter: later("enter"), exit: later("exit") }, later("body")), 2);
      same(log, [
        ["enter", undefined],
        ["body", 1],
        ["exit", 1],
      ]);
    });
    return;
  }

  test("within fails an async body, and names the async form", () => {
    const log = [];
    refuses(() => within(forms["an object"](log), async () => {}), "within: ", "withinAsync");
    same(log[1][0], "failed");
  });

  for (const form of ["an object", "a generator function"]) {
    test(`reentrant enters ${form} once for each outermost scope`, () => {
      const log = [];
      const batch = api.reentrant(forms[form](log));
      within(batch, (outer) => {
        failureOf(() => within(batch, thrower("caught")));
        within(batch, (inner) => log.push([outer, inner]));
      });
      same(
        failureOf(() => within(batch, () => within(batch, thrower("inner")))),
        "inner",
      );
      same(log, ["enter", ["value", "value"], "ok", "enter", ["failed", "inner"]]);
    });
  }

  test("reentrant starts afresh after a failed entry, and inside its own exit", () => {
    const log = [];
    let entries = 0;
    const batch = api.reentrant({
      enter: () => entries++ || thrower("enter")(),
      exit: (value) => log.push(value) < 2 && within(batch, () => {}),
    });
    same(
      failureOf(() => within(batch, () => {})),
      "enter",
    );
    within(batch, () => {});
    same(log, [1, 2]);
    refuses(() => api.reentrant({}), "reentrant: manager");
  });
}
