import { includes, rejectionOf, same, thrower, ticksOf } from "../../behaviour/assert.js";
import { gate, refuses } from "../twins.js";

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

  test("within refuses a generator that is in use, and the outer scope fails", async () => {
    const log = [];
    const generator = forms["a generator"](log);
    const error = await failureOf(() =>
      within(generator, () => within(generator, thrower("body"))),
    );
    includes(error.message, "generator is already entered");
    same(log, ["enter", ["failed", error]]);
  });

  test("the body's error counts once, if exit passes it on through a scope that fails", async () => {
    const exit = (_, { error }) =>
      api.scope((stack) => {
        stack.defer(thrower("cleanup"));
        throw error;
      });
    const errorsOf = async (error) =>
      api.errorsOf(await failureOf(() => within({ enter() {}, exit }, thrower(error))));
    same(await errorsOf("body"), ["body", "cleanup"]);
    same(await errorsOf(new api.SuppressedError(2, 1)), [1, 2, "cleanup"]);
  });

  test("exit cannot swallow an error by changing its outcome", async () => {
    const exit = (_, outcome) => void Object.assign(outcome, { ok: true, error: "other" });
    same(await failureOf(() => within({ enter() {}, exit }, thrower("body"))), "body");
  });

  if (isAsync) {
    test("within refuses a reentrant, and enters nothing", () => {
      const log = [];
      const batch = api.reentrant(forms["an object"](log));
      for (const manager of [batch, () => batch]) {
        refuses(() => within(manager, () => log.push("body")), "withinAsync: ", "reentrant");
      }
      same(log, []);
    });

    test("a plain manager around a reentrant counts scopes that overlap", async () => {
      const log = [];
      const spinner = api.reentrant(forms["an object"](log));
      const counter = { enter: spinner.enter, exit: spinner.exit };
      const bodies = [gate(), gate()];
      const scopes = bodies.map((body) => within(counter, () => body));
      bodies[0].reject("failure");
      same([await rejectionOf(scopes[0]), log], ["failure", ["enter"]]);
      bodies[1].resolve("result");
      same([await scopes[1], log], ["result", ["enter", "ok"]]);
    });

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

  test("within refuses a plain enter that returns a promise, and undoes the entry", async () => {
    const log = [];
    const manager = {
      enter: () => Promise.resolve("late"),
      exit: (value, { ok }) => void log.push(value, ok),
    };
    refuses(() => within(manager, () => log.push("body")), "within: ", "withinAsync");
    await ticksOf(gate());
    same(log, ["late", false]);
  });

  test("within refuses a plain exit that returns a promise", () => {
    const manager = { enter() {}, exit: () => Promise.reject("unheard") };
    refuses(() => within(manager, () => {}), "within: ", "withinAsync");
    refuses(() => within(api.reentrant(manager), () => {}), "within: ", "withinAsync");
  });

  test("within takes a `then` that is no promise's from enter and exit, and does not call it", () => {
    const animation = { then: thrower("called") };
    const manager = { enter: () => animation, exit: () => animation };
    for (const each of [manager, api.reentrant(manager)]) {
      same(
        within(each, (value) => value === animation),
        true,
      );
    }
  });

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
