import {
  attributes,
  includes,
  isConstructor,
  rejectionOf,
  same,
  thrower,
  thrownBy,
  throwsA,
} from "./assert.js";

/** What both stacks have in common. */
function stackCases(test, api, { name, otherName, method, symbol, failureOf }) {
  const Stack = api[name];
  const { prototype } = Stack;
  const lengths = { use: 1, adopt: 2, defer: 1, move: 0, [method]: 0 };
  const logging = (log, label) => ({ [symbol]: () => void log.push(label) });

  test("has the standard's properties", () => {
    same([Stack.name, Stack.length], [name, 0]);
    same(
      ["name", "length", "prototype"].map((key) => attributes(Stack, key)),
      ["c", "c", ""],
    );
    same(Object.getPrototypeOf(Stack), Function.prototype);
    same(Object.getPrototypeOf(prototype), Object.prototype);
    same(prototype.constructor, Stack);
    same(prototype[symbol], prototype[method]);
    same([attributes(prototype, symbol), attributes(prototype, Symbol.toStringTag)], ["wc", "c"]);
    same(String(new Stack()), `[object ${name}]`);
    same(attributes(prototype, "disposed"), "c");
    for (const key of Object.keys(lengths)) {
      same([prototype[key].length, attributes(prototype, key)], [lengths[key], "wc"]);
      same(Object.getPrototypeOf(prototype[key]), Function.prototype);
    }
    same(Reflect.ownKeys(prototype).length, 9);
    throwsA(TypeError, () => Stack());
  });

  test("has named methods that are no constructors", () => {
    for (const key of Object.keys(lengths)) {
      same([prototype[key].name, isConstructor(prototype[key])], [key, false]);
    }
    const { get, set } = Object.getOwnPropertyDescriptor(prototype, "disposed");
    same([get.name, set], ["get disposed", undefined]);
  });

  test("keeps its state out of sight", () => {
    same(Reflect.ownKeys(new Stack()), []);
    same(Reflect.ownKeys(Stack).sort(), ["length", "name", "prototype"]);
  });

  test("shows no state to Object.keys or JSON, and no copy passes for it", async () => {
    const stack = new Stack();
    stack.defer(() => {});
    same(
      [Object.keys(stack), JSON.stringify(stack), Reflect.ownKeys({ ...stack })],
      [[], "{}", []],
    );
    const copy = Object.create(prototype);
    for (const key of Reflect.ownKeys(stack)) {
      Object.defineProperty(copy, key, Object.getOwnPropertyDescriptor(stack, key));
    }
    for (const other of [copy, Object.create(stack), new Proxy(stack, {})]) {
      throwsA(TypeError, () => other.defer(() => {}));
      throwsA(TypeError, () => other.move());
      same((await failureOf(() => other[method]())) instanceof TypeError, true);
    }
    same(stack.disposed, false);
  });

  test("takes, moves and disposes when it is frozen", async () => {
    const log = [];
    const stack = Object.freeze(new Stack());
    stack.use(logging(log, "use"));
    const moved = Object.freeze(stack.move());
    moved.defer(() => void log.push("defer"));
    await moved[method]();
    same([log, stack.disposed, moved.disposed], [["defer", "use"], true, true]);
  });

  test("disposes once, in reverse order", async () => {
    const log = [];
    const stack = new Stack();
    const resource = logging(log, "use");
    same([stack.use(resource), stack.use(null), stack.use(undefined)], [resource, null, undefined]);
    same(
      stack.adopt("adopt", (value) => void log.push(value)),
      "adopt",
    );
    same(
      stack.defer(() => void log.push("defer")),
      undefined,
    );
    same(stack.disposed, false);
    same([await stack[method](), await stack[method]()], [undefined, undefined]);
    same([log, stack.disposed], [["defer", "adopt", "use"], true]);
  });

  test("passes the standard's this and arguments", async () => {
    const calls = [];
    function record(...args) {
      calls.push([this, args]);
    }
    // What a plain call gives: undefined, unless a bundler has made this file sloppy.
    record();
    const [noThis] = calls.pop();
    const stack = new Stack();
    const resource = stack.use(Object.assign(() => {}, { [symbol]: record }));
    stack.adopt(undefined, record);
    stack.defer(record);
    await stack[method]();
    same(calls, [
      [noThis, []],
      [noThis, [undefined]],
      [resource, []],
    ]);
  });

  test("reads a disposer once, when the resource is added", async () => {
    const log = [];
    const stack = new Stack();
    const get = (_, key) => log.push(key) && (() => void log.push("called"));
    stack.use(new Proxy({}, { get }));
    same(log, [symbol]);
    await stack[method]();
    same(log, [symbol, "called"]);
  });

  test("looks only once under each symbol for a disposer that is missing", () => {
    const log = [];
    const get = (_, key) => void (typeof key === "symbol" && log.push(key));
    throwsA(TypeError, () => new Stack().use(new Proxy({}, { get })));
    same(log, [...new Set([symbol, api.dispose])]);
  });

  test("takes a disposer that is bound, or a proxy", async () => {
    const log = [];
    const stack = new Stack();
    for (const key of [symbol, api.dispose]) {
      stack.use({ [key]: log.push.bind(log, "bound") });
      stack.use({ [key]: new Proxy(() => log.push("proxy"), {}) });
    }
    await stack[method]();
    same(log, ["proxy", "bound", "proxy", "bound"]);
  });

  test("refuses bad input and loses nothing", async () => {
    const log = [];
    const stack = new Stack();
    stack.use(logging(log, "kept"));
    for (const value of [1, "text", false, Symbol(), {}, { [symbol]: 1 }, { [symbol]: null }]) {
      throwsA(TypeError, () => stack.use(value));
      throwsA(TypeError, () => stack.adopt(1, value));
      throwsA(TypeError, () => stack.defer(value));
    }
    await stack[method]();
    same(log, ["kept"]);
    for (const key of ["use", "adopt", "defer", "move"])
      throwsA(ReferenceError, () => stack[key](1));
  });

  test("refuses any other receiver", async () => {
    const { get } = Object.getOwnPropertyDescriptor(prototype, "disposed");
    for (const receiver of [undefined, 1, {}, prototype, Stack, new api[otherName]()]) {
      for (const member of [get, prototype.use, prototype.adopt, prototype.defer, prototype.move]) {
        throwsA(TypeError, () => member.call(receiver, null, () => {}));
      }
      same((await failureOf(() => prototype[method].call(receiver))).constructor, TypeError);
    }
  });

  test("chains errors, a thrown undefined among them", async () => {
    const failWith = (...errors) => {
      const stack = new Stack();
      for (const error of errors) stack.defer(thrower(error));
      return failureOf(() => stack[method]());
    };
    same(await failWith(undefined), undefined);
    const error = await failWith("last", "middle", undefined);
    same([error instanceof api.SuppressedError, error.error], [true, "last"]);
    same(error.suppressed instanceof api.SuppressedError, true);
    same([error.suppressed.error, error.suppressed.suppressed], ["middle", undefined]);
  });

  test("moves everything to a new stack of the base class", async () => {
    const log = [];
    class Derived extends Stack {}
    const stack = new Derived();
    same(Object.getPrototypeOf(stack), Derived.prototype);
    stack.use(logging(log, "moved"));
    const moved = stack.move();
    await stack[method]();
    same([log, stack.disposed, moved.disposed], [[], true, false]);
    same(Object.getPrototypeOf(moved), prototype);
    await moved[method]();
    same(log, ["moved"]);
  });

  test("gives a resource whose getter moves the stack to the new stack", async () => {
    const log = [];
    const stack = new Stack();
    let moved;
    stack.use({
      get [symbol]() {
        moved = stack.move().move();
        moved.use(logging(log, "inner"));
        return () => void log.push("outer");
      },
    });
    await moved[method]();
    same(log, ["outer", "inner"]);
  });

  test("survives re-entry", async () => {
    const log = [];
    const stack = new Stack();
    stack.use(logging(log, "first"));
    stack.defer(() => {
      log.push(stack.disposed, thrownBy(() => stack.use(null)).name);
      return stack[method]();
    });
    await stack[method]();
    same(log, [true, "ReferenceError", "first"]);
  });

  test("takes its prototype from new.target", () => {
    const prototypeFor = (value) => {
      function Target() {}
      Target.prototype = value;
      return Object.getPrototypeOf(Reflect.construct(Stack, [], Target));
    };
    same([Array.prototype, Object.prototype, null, 1].map(prototypeFor), [
      Array.prototype,
      Object.prototype,
      prototype,
      prototype,
    ]);
  });

  test("disposes 20,000 resources", async () => {
    let count = 0;
    const stack = new Stack();
    for (let i = 0; i < 20000; i++) stack.defer(() => void count++);
    await stack[method]();
    same(count, 20000);
  });

  if (!api.isOurs) return;

  test("names the method and the cause", () => {
    const stack = new Stack();
    const messageOf = (action) => thrownBy(action).message;
    same(
      messageOf(() => stack.use(1)),
      `${name}.use: value is not an object`,
    );
    same(
      messageOf(() => stack.defer(1)),
      `${name}.defer: disposer is not a function`,
    );
    same(
      messageOf(() => prototype.adopt()),
      `${name}.adopt: wrong receiver`,
    );
    includes(
      messageOf(() => stack.use({})),
      `${name}.use: value has no disposer`,
    );
    includes(
      messageOf(() => stack.use({})),
      "class defined before the polyfill loaded",
    );
    includes(
      messageOf(() => stack.use({})),
      "a class without one (use adopt)",
    );
    stack.move();
    includes(
      messageOf(() => stack.move()),
      `${name}.move: already disposed`,
    );
  });

  test("names a forgotten await, and runs no getter to find it", () => {
    const thenable = Object.defineProperty({}, "then", { get: thrower("a getter ran") });
    for (const value of [Promise.resolve(), thenable]) {
      const error = thrownBy(() => new Stack().use(value));
      same(
        [error.constructor, error.message],
        [TypeError, `${name}.use: value is a promise (a missing await?)`],
      );
    }
    throwsA(TypeError, () => new Stack().use(new Proxy({}, { has: thrower("a trap threw") })));
  });

  test("blames an async disposer only if it cannot take one", () => {
    const get = method === "dispose" ? thrower("a getter ran") : () => null;
    const value = Object.defineProperty({}, api.asyncDispose, { get });
    const { constructor: Type, message } = thrownBy(() => new Stack().use(value));
    same([Type, message.includes("has only an async disposer")], [TypeError, method === "dispose"]);
  });
}

export function stacks(test, api) {
  const twins = [
    {
      name: "DisposableStack",
      otherName: "AsyncDisposableStack",
      method: "dispose",
      symbol: api.dispose,
      failureOf: thrownBy,
    },
    {
      name: "AsyncDisposableStack",
      otherName: "DisposableStack",
      method: "disposeAsync",
      symbol: api.asyncDispose,
      failureOf: (action) => rejectionOf(action()),
    },
  ];
  for (const twin of twins)
    stackCases((title, run) => test(`${twin.name} ${title}`, run), api, twin);
}
