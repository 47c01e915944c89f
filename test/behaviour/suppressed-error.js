import { attributes, includes, same, thrower, throwsA } from "./assert.js";

export function suppressedError(test, { SuppressedError, isOurs }) {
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
    for (const cause of causes) for (const line of cause.stack.split("\n")) includes(stack, line);
  });

  test("a SuppressedError's stack copes with any cause", () => {
    const hostile = new Proxy({}, { get: thrower(1) });
    includes(
      new SuppressedError(hostile, undefined).stack,
      "[error]: ?\n  [suppressed]: undefined",
    );
    const badStack = Object.defineProperty(new Error("seen"), "stack", { get: thrower(1) });
    includes(
      new SuppressedError(Symbol("s"), badStack).stack,
      "Symbol(s)\n  [suppressed]: Error: seen",
    );
    const cycle = new SuppressedError();
    cycle.error = cycle;
    cycle.suppressed = cycle;
    same(cycle.stack.split("[error]").length - 1, 8);
    includes(new SuppressedError("next", "report").stack, "[error]: next");
  });

  test("a SuppressedError's stack can be assigned", () => {
    const error = new SuppressedError();
    error.stack = "mine";
    same([error.stack, attributes(error, "stack")], ["mine", "wc"]);
  });
}
