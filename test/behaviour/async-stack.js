import { rejectionOf, same, thrower, throwsA, ticksOf } from "./assert.js";

export function asyncStack(test, { AsyncDisposableStack, dispose, asyncDispose }) {
  const disposeAll = (...resources) => {
    const stack = new AsyncDisposableStack();
    for (const resource of resources) stack.use(resource);
    return stack.disposeAsync();
  };
  const ticks = (...resources) => ticksOf(disposeAll(...resources));

  test("use refuses an async disposer that is not a function, even beside a sync one", () => {
    throwsA(TypeError, () => new AsyncDisposableStack().use({ [asyncDispose]: 1, [dispose]() {} }));
  });

  test("disposeAsync starts at once, and waits for each disposer in turn", async () => {
    const log = [];
    const slow = (label) => ({
      async [asyncDispose]() {
        log.push(`start ${label}`);
        await undefined;
        log.push(`end ${label}`);
      },
    });
    const done = disposeAll(slow("a"), slow("b"));
    same(log, ["start b"]);
    await done;
    same(log, ["start b", "end b", "start a", "end a"]);
  });

  test("disposeAsync waits for the callbacks of adopt and defer", async () => {
    const fail = (error) => Promise.reject(error);
    const stack = new AsyncDisposableStack();
    stack.adopt("adopt", fail);
    stack.defer(() => fail("defer"));
    const error = await rejectionOf(stack.disposeAsync());
    same([error.error, error.suppressed], ["adopt", "defer"]);
  });

  test("disposeAsync takes one tick per disposer", async () => {
    const resolved = { [asyncDispose]: () => Promise.resolve() };
    same(await ticks(), 0);
    same(await ticks(resolved, { [asyncDispose]() {} }, { [dispose]() {} }), 3);
  });

  test("disposeAsync takes one tick for all nulls, and none after another await", async () => {
    same(await ticks(null, undefined, null), 1);
    same(await ticks(null, { [asyncDispose]() {} }, null), 1);
    same(await ticks(null, { [dispose]() {} }), 1);
    same(await ticks(null, { [asyncDispose]: thrower(1) }), 1);
  });

  test("disposeAsync awaits a sync disposer's throw, but not an async one's", async () => {
    same(await ticks({ [dispose]: thrower(1) }), 1);
    same(await ticks({ [asyncDispose]: thrower(1) }), 0);
  });

  test("disposeAsync never looks at what a sync disposer returns", async () => {
    const log = [];
    const result = new Proxy({}, { get: (_, key) => void log.push(key) });
    await disposeAll({ [dispose]: () => log.push("called") && result });
    same(log, ["called"]);
  });

  test("an async stack falls back to Symbol.dispose, on null too", async () => {
    const log = [];
    const get = (_, key) => log.push(key) && (key === dispose ? () => log.push("called") : null);
    await disposeAll(new Proxy({}, { get }));
    same(log, [asyncDispose, dispose, "called"]);
  });

  test("disposeAsync chains rejections and thenables", async () => {
    const error = await rejectionOf(
      disposeAll(
        { [asyncDispose]: () => Promise.reject("later") },
        { [asyncDispose]: () => ({ then: (_, reject) => reject("earlier") }) },
      ),
    );
    same([error.error, error.suppressed], ["later", "earlier"]);
  });
}
