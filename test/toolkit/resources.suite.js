import { attributes, rejectionOf, same, thrower, ticksOf } from "../behaviour/assert.js";
import { gate, refuses } from "./twins.js";

export function resources(test, twin, api) {
  const { isAsync, key, method, disposable, attach, failureOf } = twin;

  test("disposable runs once, by either method, even from inside", async () => {
    const calls = [];
    const resource = disposable(function (...args) {
      calls.push([this, args.length, resource.disposed]);
      resource[method]();
      return "dropped";
    });
    same(resource.disposed, false);
    const result = resource[key]();
    same([result instanceof Promise, await result], [isAsync, undefined]);
    same(await resource[method](), undefined);
    // What a plain call gives: undefined, unless a bundler has made this file sloppy.
    const noThis = (function () {
      return this;
    })();
    same(calls, [[noThis, 0, true]]);
  });

  test("disposable passes a failure on, once", async () => {
    const resource = disposable(thrower(undefined));
    same(await failureOf(() => resource[method]()), undefined);
    await resource[method]();
  });

  test("disposable refuses what is no function, and a detached method says so", () => {
    refuses(() => disposable({}), "isposable: ", "not a function");
    refuses(disposable(() => {})[method], `${method}: wrong receiver`);
  });

  test("attach adds only the symbol, which runs once", async () => {
    for (const target of [{ id: 1 }, () => {}]) {
      const keys = Reflect.ownKeys(target);
      const seen = [];
      same(
        attach(target, (value) => seen.push(value)),
        target,
      );
      same(Reflect.ownKeys(target), [...keys, key]);
      same(attributes(target, key), "wc");
      same([await target[key](), await target[key]()], [undefined, undefined]);
      same(seen, [target]);
    }
  });

  test("attach refuses a target that it cannot or must not change", () => {
    const cleanup = () => {};
    refuses(() => attach({ [key]() {} }, cleanup), "attach", "has a disposer");
    refuses(() => attach(Object.create({ [key]() {} }), cleanup), "has a disposer");
    refuses(() => attach(Object.freeze({}), cleanup), "not extensible");
    refuses(() => attach("text", cleanup), "not an object");
    const target = {};
    refuses(() => attach(target, null), "not a function");
    same(key in target, false);
  });

  test("attach takes a target that has the other disposer", () => {
    const target = attach({ [isAsync ? api.dispose : api.asyncDispose]() {} }, () => {});
    same([api.isDisposable(target), api.isAsyncDisposable(target)], [true, true]);
  });

  test("of attach and attachAsync on one target, in either order, one cleanup runs", async () => {
    const keys = [key, isAsync ? api.dispose : api.asyncDispose];
    for (const order of [
      ["attach", "attachAsync"],
      ["attachAsync", "attach"],
    ]) {
      const [target, log] = [{}, []];
      for (const name of order) api[name](target, () => log.push(name));
      for (const each of keys) await target[each]();
      same(log, [isAsync ? "attachAsync" : "attach"]);
    }
  });

  test("the sync cleanup can force an async one that hangs, fails or calls it", async () => {
    const log = [];
    const make = (cleanup) =>
      api.attach(api.attachAsync({}, cleanup), () => void log.push("forced"));
    const hanging = make(() => new Promise(() => {}));
    hanging[api.asyncDispose]();
    await hanging[api.asyncDispose]();
    hanging[api.dispose]();
    const failing = make(thrower("failed"));
    await rejectionOf(failing[api.asyncDispose]());
    failing[api.dispose]();
    await make((target) => target[api.dispose]())[api.asyncDispose]();
    same(log, ["forced", "forced", "forced"]);
  });

  test("a cleanup that is attached after the other kind has run still runs", async () => {
    const [target, log] = [{}, []];
    api[isAsync ? "attach" : "attachAsync"](target, () => log.push("first"));
    await target[isAsync ? api.dispose : api.asyncDispose]();
    await attach(target, () => log.push("second"))[key]();
    same(log, ["first", "second"]);
  });

  test('the target\'s own "already closed" counts only if the cleanup has failed', async () => {
    const closed = { code: "ERR_SERVER_NOT_RUNNING" };
    const close = (cleanup) =>
      attach({ [isAsync ? api.dispose : api.asyncDispose]: thrower(closed) }, cleanup)[
        api.asyncDispose
      ]();
    same(await close(() => {}), undefined);
    same(api.errorsOf(await rejectionOf(close(thrower("cleanup")))), ["cleanup", closed]);
  });

  test("a code that only looks like one of Node's is an error", async () => {
    for (const code of ["ERR_CONNECTION_CLOSED", "ERR_POOL_NOT_RUNNING", "ERR_FAILED_TO_CLOSE"]) {
      const target = { [isAsync ? api.dispose : api.asyncDispose]: thrower({ code }) };
      same((await rejectionOf(attach(target, () => {})[api.asyncDispose]())).code, code);
    }
  });

  if (!isAsync) {
    test("attach ignores a thenable that its cleanup returns, under either kind of `using`", async () => {
      let reads = 0;
      for (const each of [api.dispose, api.asyncDispose]) {
        const request = { [api.asyncDispose]() {}, abort: () => request };
        Object.defineProperty(request, "then", { get: () => reads++ });
        same(await attach(request, (it) => it.abort())[each](), undefined);
      }
      same(reads, 0);
    });

    test("`await using` awaits a real promise from attach's cleanup, before the target's disposer", async () => {
      const [log, footer] = [[], gate()];
      const make = () => attach({ [api.asyncDispose]: () => log.push("own") }, () => footer);
      same(make()[api.dispose](), undefined);
      const disposal = make()[api.asyncDispose]();
      same([await ticksOf(disposal), log], [Number.POSITIVE_INFINITY, []]);
      footer.reject("footer");
      same([await rejectionOf(disposal), log], ["footer", ["own"]]);
    });

    test("an heir of an attached target has its own attachment", async () => {
      const log = [];
      const parent = attach({}, () => log.push("parent"));
      await api.attachAsync(Object.create(parent), () => log.push("heir"))[api.asyncDispose]();
      same(log, ["heir", "parent"]);
    });

    test("attach leaves alone the async disposer of a target that refuses a sync one", () => {
      const own = () => {};
      for (const fix of [Object.preventExtensions, (it) => Object.defineProperty(it, key, {})]) {
        const target = fix({ [api.asyncDispose]: own });
        refuses(() => attach(target, () => {}), "attach: ", "not extensible");
        same(target[api.asyncDispose], own);
      }
    });

    test("attach leaves alone a target whose async disposer it cannot extend", () => {
      const target = Object.defineProperty({}, api.asyncDispose, { value() {} });
      refuses(() => attach(target, () => {}), "attach: ", "configurable");
      same(key in target, false);
    });
  }

  test("the guard wants its own method on an object or a function", () => {
    const guard = isAsync ? api.isAsyncDisposable : api.isDisposable;
    const other = { [isAsync ? api.dispose : api.asyncDispose]() {} };
    same(
      [
        { [key]() {} },
        attach(
          () => {},
          () => {},
        ),
      ].map(guard),
      [true, true],
    );
    same([null, undefined, 1, "", {}, { [key]: 1 }, other].filter(guard), []);
  });

  test("`await using` runs the attached cleanup, then the target's other disposer", async () => {
    const log = [];
    const failing = (name) => () => {
      log.push(name);
      throw name;
    };
    const target = { [isAsync ? api.dispose : api.asyncDispose]: failing("own") };
    const stack = new api.AsyncDisposableStack();
    stack.use(attach(target, failing("cleanup")));
    same(api.errorsOf(await rejectionOf(stack.disposeAsync())), ["cleanup", "own"]);
    await target[api.asyncDispose]();
    same(log, ["cleanup", "own"]);
    refuses(() => attach(target, () => {}), "adopt");
  });
}
