import {
  attributes,
  isConstructor,
  rejectionOf,
  same,
  thrower,
  throwsA,
  ticksOf,
} from "./assert.js";

const { getPrototypeOf } = Object;

/** What only an installed polyfill, or a host, has. */
export function globals(test, { dispose, asyncDispose }) {
  const iteratorPrototype = getPrototypeOf(getPrototypeOf([].keys()));

  test("the globals have the standard's attributes", () => {
    same([attributes(Symbol, "dispose"), attributes(Symbol, "asyncDispose")], ["", ""]);
    for (const name of ["DisposableStack", "AsyncDisposableStack", "SuppressedError"]) {
      same(attributes(globalThis, name), "wc");
    }
    same(SuppressedError.prototype.constructor, SuppressedError);
    same([dispose in {}, asyncDispose in {}, asyncDispose in [].keys()], [false, false, false]);
  });

  test("the iterator disposer has the standard's shape", () => {
    const disposer = iteratorPrototype[dispose];
    same([disposer.name, disposer.length, isConstructor(disposer)], ["[Symbol.dispose]", 0, false]);
    same(attributes(iteratorPrototype, dispose), "wc");
  });

  test("the iterator disposer calls return", () => {
    const log = [];
    const generator = (function* () {
      try {
        yield;
      } finally {
        log.push("closed");
      }
    })();
    generator.next();
    same([generator[dispose](), [].keys()[dispose]()], [undefined, undefined]);
    const disposer = iteratorPrototype[dispose];
    same(disposer.call({ return: (...args) => log.push(args) }), undefined);
    same(log, ["closed", []]);
    throwsA(TypeError, () => disposer.call({ return: 1 }));
    throwsA(TypeError, () => disposer.call(null));
  });

  const asyncDisposer = () => (async function* () {})()[asyncDispose];

  test("the async iterator disposer has the standard's shape", () => {
    const disposer = asyncDisposer();
    same(
      [disposer.name, disposer.length, isConstructor(disposer)],
      ["[Symbol.asyncDispose]", 0, false],
    );
    same(getPrototypeOf(disposer), Function.prototype);
    same(
      attributes(getPrototypeOf(getPrototypeOf(async function* () {}.prototype)), asyncDispose),
      "wc",
    );
  });

  test("the async iterator disposer awaits return, and rejects where it fails", async () => {
    const call = (iterator) => asyncDisposer().call(iterator);
    same([await call({ return: async () => "dropped" }), await call({})], [undefined, undefined]);
    same([await ticksOf(call({})), await ticksOf(call({ return() {} }))], [0, 1]);
    same(await rejectionOf(call({ return: thrower("thrown") })), "thrown");
    same((await rejectionOf(call({ return: 1 }))).constructor, TypeError);
    same((await rejectionOf(call(undefined))).constructor, TypeError);
  });

  test("the async iterator disposer passes no argument", async () => {
    const log = [];
    await asyncDisposer().call({ return: (...args) => log.push(args) });
    same(log, [[]]);
  });
}
