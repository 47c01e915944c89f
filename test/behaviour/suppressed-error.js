import { attributes, includes, same, thrower, thrownBy, throwsA } from "./assert.js";

const framesOf = (stack) => stack.split("\n").filter((line) => /^ {4}at |^[^:]*@/.test(line));

/** The file and line where an error was made, as a cause's frame gives them. */
const placeOf = (error) =>
  /([\w.-]+):(\d+):\d+\)?$/.exec(framesOf(error.stack)[0]).slice(1).join(" ");

/** A report without the frames of its causes. */
const messagesOf = ({ stack }) => stack.replace(/\n.*\[Error: above\]/g, "");

export function suppressedError(test, { SuppressedError, DisposableStack, isOurs }) {
  const { prototype } = SuppressedError;

  test("SuppressedError has the standard's properties", () => {
    same([SuppressedError.name, SuppressedError.length], ["SuppressedError", 3]);
    same(
      ["name", "length", "prototype"].map((key) => attributes(SuppressedError, key)),
      ["c", "c", ""],
    );
    same(Object.getPrototypeOf(SuppressedError), Error);
    same(Object.getPrototypeOf(prototype), Error.prototype);
    same([prototype.name, prototype.message], ["SuppressedError", ""]);
    for (const key of ["name", "message", "constructor"]) same(attributes(prototype, key), "wc");
  });

  test("SuppressedError makes a real error, with or without new", () => {
    // Bun 1.1 gives any error enumerable keys of its own, once its trace has been read.
    const plain = new Error();
    same(typeof plain.stack, "string");
    for (const error of [new SuppressedError(1, 2, 3), SuppressedError(1, 2, 3, { cause: 4 })]) {
      same(Object.getPrototypeOf(error), prototype);
      same(Object.prototype.toString.call(error), "[object Error]");
      same([error.error, error.suppressed, error.message, "cause" in error], [1, 2, "3", false]);
      for (const key of ["error", "suppressed", "message"]) same(attributes(error, key), "wc");
      same(Object.keys(error), Object.keys(plain));
    }
    same(Object.getOwnPropertyDescriptor(new SuppressedError(), "message"), undefined);
    throwsA(TypeError, () => new SuppressedError(1, 2, Symbol()));
  });

  test("SuppressedError can be subclassed", () => {
    class Derived extends SuppressedError {}
    const error = new Derived(1, 2);
    same([Object.getPrototypeOf(error), error.error], [Derived.prototype, 1]);
  });

  test("SuppressedError reads new.target's prototype, then the message, and no cause", () => {
    const log = [];
    const spy = (target) => new Proxy(target, { get: (_, key) => log.push(key) && target[key] });
    const message = { toString: () => log.push("message") };
    Reflect.construct(SuppressedError, [spy({}), spy({}), message], spy(Array));
    same(log, ["prototype", "message"]);
  });

  if (!isOurs) return;

  test("a SuppressedError's stack shows both causes with their traces", () => {
    const causes = [new RangeError("closing failed"), new TypeError("the body failed")];
    const { stack } = new SuppressedError(causes[0], causes[1], "both");
    includes(stack, "SuppressedError: both");
    includes(stack, "[error]: RangeError: closing failed");
    includes(stack, "[suppressed]: TypeError: the body failed");
    for (const cause of causes) includes(stack, placeOf(cause));
  });

  test("a SuppressedError's stack copes with any cause", () => {
    const hostile = new Proxy({}, { get: thrower(1) });
    includes(
      messagesOf(new SuppressedError(hostile, undefined)),
      "[error]: Error: ?,\n  [suppressed]: Error: undefined",
    );
    const badStack = Object.defineProperty(new Error("seen"), "stack", { get: thrower(1) });
    includes(
      messagesOf(new SuppressedError(Symbol("s"), badStack)),
      "Symbol(s),\n  [suppressed]: Error: seen",
    );
    const cycle = new SuppressedError();
    cycle.error = cycle;
    cycle.suppressed = cycle;
    same(messagesOf(cycle).split("\n").length < 200, true);
    const { proxy, revoke } = Proxy.revocable({}, {});
    revoke();
    includes(new SuppressedError(proxy, "first").stack, "[suppressed]: Error: first");
    includes(new SuppressedError("later", proxy).stack, "[suppressed]: Error: ?");
    includes(new SuppressedError("next", "report").stack, "[error]: Error: next");
  });

  test("a SuppressedError's stack shows four properties of an object, if they are primitives", () => {
    class Login {
      toString() {
        return "secret";
      }
    }
    const hidden = { password: "secret", error: "secret", suppressed: "secret", cause: "secret" };
    const shown = { name: "Denied", message: "no", code: 7, status: null };
    const causes = [
      { ...hidden, ...shown, stack: "    at secret (a.js:1:1)", toJSON: () => "secret" },
      { name: ["secret"], message: { text: "secret" }, code: new Login() },
      Object.assign(new Error("outer"), { cause: hidden }),
      Object.assign(new Login(), hidden),
      ["secret"],
      Object.assign(new Error("outer"), { toString: () => "secret" }),
    ];
    for (const cause of causes) same(new SuppressedError(cause, 1).stack.includes("secret"), false);
    includes(new SuppressedError(causes[0], 1).stack, JSON.stringify(shown));
  });

  test("a SuppressedError's stack shows the first error, the latest, and a count of the rest", () => {
    for (const [disposers, rest] of [[7], [8], [9, "... 1 more"], [500, "... 492 more"]]) {
      let error = new Error("the body");
      for (let i = 1; i <= disposers; i++) {
        const cause = Object.assign(new Error(`#${i};`), { cause: new Error("why") });
        error = new SuppressedError(cause, error);
      }
      const { stack } = error;
      includes(stack, "\n  [suppressed]: Error: the body");
      includes(stack, `\n  [error]: Error: #${disposers};`);
      same(
        [stack.split("[error]").length - 1, /\.\.\. \d+ more/.exec(stack)?.[0]],
        [Math.min(disposers, 8), rest],
      );
    }
  });

  test("no line of a cause's message passes for a frame", () => {
    for (const line of ["user@example.invalid:1:2\n", "    at fake (a.js:1:2)\n", "text\r"]) {
      const cause = new Error(`${"x".repeat(300)}\n${line.repeat(10_000)}`);
      const [, message, frame] = new SuppressedError(cause, 1).stack.split("\n");
      same([/example|fake|text/.test(message), message.length < 340], [false, true]);
      includes(frame, placeOf(new Error()).split(" ")[0]);
    }
  });

  test("a cause's colour codes are left out, so that none is cut in two", () => {
    const { stack } = new SuppressedError(new Error(`${"\x1b[31mx\x1b[39m".repeat(40)}end`), 1);
    same([stack.includes("\x1b"), stack.includes("end,")], [false, true]);
  });

  test("a SuppressedError's stack can be assigned", () => {
    const error = new SuppressedError();
    error.stack = "mine";
    same([error.stack, attributes(error, "stack")], ["mine", "wc"]);
  });

  test("assigning the stack of an heir leaves the original's", () => {
    const error = new SuppressedError("a", "b");
    const [heir, { stack }] = [Object.create(error), error];
    same(heir.stack, stack);
    heir.stack = "mine";
    same([heir.stack, error.stack], ["mine", stack]);
  });

  test("a SuppressedError's stack starts with its name, and ends with its own frames", () => {
    class Renamed extends SuppressedError {}
    Renamed.prototype.name = "Renamed";
    const lines = new Renamed(new Error("two\n    at lines"), 1, "text").stack.split("\n");
    same(lines[0], "Renamed: text");
    const own = lines.slice(lines.indexOf("  [suppressed]: Error: 1,") + 2);
    same([own, own.length > 0], [framesOf(lines.join("\n")), true]);
    same(
      own.filter((line) => !line.startsWith("    at ")),
      [],
    );
  });

  test("a SuppressedError's stack shows objects, and chains of causes", () => {
    const chained = Object.assign(new Error("outer"), { cause: new RangeError("inner") });
    chained.cause.cause = chained;
    const { stack } = new SuppressedError(
      chained,
      Object.assign(Object.create(null), { code: 409 }),
    );
    includes(stack, "\n    [cause]: RangeError: inner");
    includes(stack, '\n  [suppressed]: Error: {"code":409}');
    same(stack.split("[cause]").length < 20, true);
    includes(new SuppressedError({ code: 409 }, 1).stack, '{"code":409}');
  });

  test("a cause whose stack leads back to the report ends, and later reports are whole", () => {
    const cause = Object.defineProperty(new Error("cause"), "stack", { get: () => error.stack });
    const error = new SuppressedError(cause, cause);
    includes(error.stack, "[suppressed]: Error: cause");
    includes(new SuppressedError(1, new SuppressedError(2, 3)).stack, "[suppressed]: Error: 3");
  });

  test("an error that disposal makes has a message", () => {
    const stack = new DisposableStack();
    stack.defer(thrower(1));
    stack.defer(thrower(2));
    same(thrownBy(() => stack.dispose()).message, "a disposer threw after an error");
  });
}
