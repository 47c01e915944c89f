import { attributes, includes, same, thrower, thrownBy, throwsA } from "./assert.js";

const isFrame = (line) => /^ +at |^[^:]*@/.test(line);
const framesOf = (stack) => stack.split("\n").filter(isFrame);

/** A report without its frames. */
const messagesOf = ({ stack }) =>
  stack
    .split("\n")
    .filter((line) => !isFrame(line))
    .join("\n");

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
    for (const cause of causes) includes(stack, `\n    ${framesOf(cause.stack)[0]}\n`);
  });

  test("a SuppressedError's stack copes with any cause", () => {
    const hostile = new Proxy({}, { get: thrower(1) });
    includes(
      messagesOf(new SuppressedError(hostile, undefined)),
      "[error]: ?\n  [suppressed]: undefined",
    );
    const badStack = Object.defineProperty(new Error("seen"), "stack", { get: thrower(1) });
    includes(
      messagesOf(new SuppressedError(Symbol("s"), badStack)),
      "Symbol(s)\n  [suppressed]: Error: seen",
    );
    const cycle = new SuppressedError();
    cycle.error = cycle;
    cycle.suppressed = cycle;
    same(cycle.stack.match(/\[\w+\]: /g).length < 200, true);
    const { proxy, revoke } = Proxy.revocable({}, {});
    revoke();
    includes(new SuppressedError(proxy, "first").stack, "[suppressed]: first");
    includes(new SuppressedError("later", proxy).stack, "[suppressed]: ?");
    includes(new SuppressedError("next", "report").stack, "[error]: next");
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

  test("a cause's message keeps its line breaks, and a thrown string is shown as it is", () => {
    const { stack } = new SuppressedError(new Error("differs:\n+ 1\n- 2"), "timeout");
    includes(stack, "\n  [error]: Error: differs:\n    + 1\n    - 2\n");
    includes(stack, "\n  [suppressed]: timeout\n");
  });

  test("a long message is cut, and none of its lines takes the place of a frame", () => {
    for (const line of ["user@example.invalid:1:2\n", "    at fake (a.js:1:2)\n", "text\r"]) {
      const cause = new Error(`${"x".repeat(300)}\n${line.repeat(10_000)}`);
      const [, message, frame] = new SuppressedError(cause, 1).stack.split("\n");
      same(message, `  [error]: Error: ${"x".repeat(293)}...`);
      same([isFrame(frame), /example|fake/.test(frame)], [true, false]);
    }
  });

  test("a cause's colour codes are left out, so that none is cut in two", () => {
    const { stack } = new SuppressedError(new Error(`${"\x1b[31mx\x1b[39m".repeat(40)}end`), 1);
    same([stack.includes("\x1b"), stack.includes(`${"x".repeat(40)}end\n`)], [false, true]);
  });

  test("the text after another escape code stays", () => {
    const { stack } = new SuppressedError(new Error("\x1b[2Kdisk is full, remove some"), "\x1b");
    includes(stack, "[error]: Error: disk is full, remove some\n");
  });

  test("a code with colons or a question mark is removed whole", () => {
    const { stack } = new SuppressedError(new Error("\x1b[38:5:1mdisk \x1b[?25lfull\x1b[m"), 0);
    includes(stack, "[error]: Error: disk full\n");
  });

  test("of a cause's stack only the frames show, and no text that was hidden or added", () => {
    const texts = [
      "cannot reach postgres://app:hunter2@db/shop",
      "cannot reach\n  at postgres://app:hunter2@db:5432",
      "failed for\nhunter2@example.invalid",
      "failed for\nhunter2@example.invalid (admin)",
    ];
    for (const text of texts) {
      const [replaced, added, alone] = [new Error(text), new Error("down"), new Error("down")];
      const [frame] = framesOf(added.stack);
      same(typeof replaced.stack, "string");
      replaced.message = "down";
      added.stack = `${frame}\n${text}`;
      alone.stack = text;
      for (const cause of [replaced, added, alone]) {
        same(new SuppressedError(cause, 1).stack.includes("hunter2"), false);
      }
      includes(new SuppressedError(added, 1).stack, `Error: down\n    ${frame}\n`);
    }
  });

  test("a cause with a `suppressed` property of its own keeps its message", () => {
    for (const own of [{ suppressed: true }, { suppressed: [], error: "code" }]) {
      const cause = Object.assign(new Error("mine"), own);
      includes(new SuppressedError(cause, 1).stack, "[error]: Error: mine");
      includes(new SuppressedError(1, cause).stack, "[suppressed]: Error: mine");
    }
    const cause = Object.assign(new Error("mine"), { suppressed: "secret" });
    same(new SuppressedError(cause, cause).stack.includes("secret"), false);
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
    const own = lines.slice(lines.indexOf("  [suppressed]: 1") + 1);
    same([own.length > 0, own.every(isFrame)], [true, true]);
  });

  test("a SuppressedError's stack shows objects, and chains of causes", () => {
    const chained = Object.assign(new Error("outer"), { cause: new RangeError("inner") });
    chained.cause.cause = chained;
    const { stack } = new SuppressedError(
      chained,
      Object.assign(Object.create(null), { code: 409 }),
    );
    includes(stack, "\n    [cause]: RangeError: inner");
    includes(stack, '\n  [suppressed]: {"code":409}');
    same(stack.split("[cause]").length < 20, true);
    includes(new SuppressedError({ code: 409 }, 1).stack, '{"code":409}');
  });

  test("a cause whose stack leads back to the report ends, and later reports are whole", () => {
    const cause = Object.defineProperty(new Error("cause"), "stack", { get: () => error.stack });
    const error = new SuppressedError(cause, cause);
    includes(error.stack, "[suppressed]: Error: cause");
    includes(new SuppressedError(1, new SuppressedError(2, 3)).stack, "[suppressed]: 3");
  });

  test("an error that disposal makes has a message", () => {
    const stack = new DisposableStack();
    stack.defer(thrower(1));
    stack.defer(thrower(2));
    same(thrownBy(() => stack.dispose()).message, "a disposer threw after an error");
  });
}
