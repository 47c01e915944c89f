import { EventEmitter, getEventListeners, setMaxListeners } from "node:events";
import { Readable } from "node:stream";
import * as ponyfill from "erm-polyfill";
import * as web from "erm-polyfill/toolkit/web";
import { afterEach, describe, expect, test, vi } from "vitest";
import { collectGarbage, heapUsed } from "../../support/gc.js";
import { signalBehaviour, webBehaviour } from "./web.suite.js";

const { animationFrames, interval, listen, lock, timeout } = web;

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

webBehaviour(test, { ...ponyfill, ...web });
signalBehaviour(test, web);

describe("listen, on an emitter", () => {
  test("passes the receiver, the arguments and the result", () => {
    const [emitter, type] = [new EventEmitter(), Symbol()];
    const listener = vi.fn(() => "result");
    const subscription = listen(emitter, type, listener);
    emitter.emit(type, 1, 2);
    expect([listener.mock.calls, listener.mock.contexts]).toEqual([[[1, 2]], [emitter]]);
    expect(emitter.listeners(type)[0]()).toBe("result");
    subscription.dispose();
    expect(emitter.listenerCount(type)).toBe(0);
  });

  test("stops in the middle of an event", () => {
    const [emitter, listener] = [new EventEmitter(), vi.fn()];
    emitter.on("data", () => subscription.dispose());
    const subscription = listen(emitter, "data", listener);
    emitter.emit("data");
    expect(listener).not.toHaveBeenCalled();
  });

  test("takes once and signal, and leaves nothing on the signal", () => {
    const [emitter, listener, { signal }] = [new EventEmitter(), vi.fn(), new AbortController()];
    const subscription = listen(emitter, "data", listener, { once: true, signal });
    expect(getEventListeners(signal, "abort")).toHaveLength(1);
    expect([emitter.emit("data"), emitter.emit("data")]).toEqual([true, false]);
    expect([subscription.disposed, getEventListeners(signal, "abort")]).toEqual([true, []]);
  });

  test("leaves a stream alone if the signal has aborted", async () => {
    const stream = Readable.from(["kept"]);
    expect(listen(stream, "data", () => {}, { signal: AbortSignal.abort() }).disposed).toBe(true);
    expect(stream.readableFlowing).toBe(null);
    expect(await stream.toArray()).toEqual(["kept"]);
  });

  test("refuses a target that gives no way to remove the listener, and never calls it", () => {
    const [listeners, listener] = [[], vi.fn()];
    const target = { addListener: (_, each) => void listeners.push(each) };
    expect(() => listen(target, "data", listener)).toThrow(
      "listen: target gives no way to undo addListener",
    );
    listeners[0]();
    expect(listener).not.toHaveBeenCalled();
  });

  test("takes addListener and removeListener, and an emitter that replays at once", () => {
    const listeners = new Set();
    const replaying = {
      addListener: (_, listener) => listeners.add(listener) && listener("last"),
      removeListener: (_, listener) => listeners.delete(listener),
    };
    const listener = vi.fn();
    expect(listen(replaying, "data", listener, { once: true }).disposed).toBe(true);
    expect([listener.mock.calls, listeners.size]).toEqual([[["last"]], 0]);
  });
});

describe("listen, with a long-lived signal", () => {
  test("keeps nothing for 300,000 subscriptions that have ended", async () => {
    const [emitter, { signal }] = [new EventEmitter(), new AbortController()];
    const before = await heapUsed();
    for (let i = 0; i < 300_000; i++) listen(emitter, "data", () => {}, { signal }).dispose();
    expect(((await heapUsed()) - before) / 300_000).toBeLessThan(2);
    expect(getEventListeners(signal, "abort")).toEqual([]);
  });

  test("ends many at once on a stopped event, with no warning of its own", async () => {
    const [controller, warn] = [new AbortController(), vi.spyOn(process, "emitWarning")];
    setMaxListeners(0, controller.signal);
    controller.signal.addEventListener("abort", (event) => event.stopImmediatePropagation());
    const all = Array.from({ length: 30 }, () =>
      listen(new EventEmitter(), "data", () => {}, controller),
    );
    all[0].dispose();
    controller.abort();
    expect([all.every(({ disposed }) => disposed), warn.mock.calls]).toEqual([true, []]);
  });

  test("does not keep the signal alive", async () => {
    const ref = new WeakRef(new AbortController().signal);
    listen(new EventEmitter(), "data", () => {}, { signal: ref.deref() }).dispose();
    await collectGarbage();
    expect(ref.deref()).toBe(undefined);
  });
});

test("timers use the clock that is installed at the call", () => {
  vi.useFakeTimers();
  const [once, repeatedly] = [vi.fn(), vi.fn()];
  const timers = [timeout(once, 100), interval(repeatedly, 30), timeout(once, 2 ** 31 - 1)];
  vi.advanceTimersByTime(99);
  expect([once.mock.calls, repeatedly.mock.calls]).toEqual([[], [[], [], []]]);
  vi.advanceTimersByTime(1);
  expect(timers.map(({ disposed }) => disposed)).toEqual([true, false, false]);
  for (const timer of timers) timer.dispose();
  expect([once.mock.calls.length, vi.getTimerCount()]).toEqual([1, 0]);
});

test("animation frames go on after a throw", () => {
  const frames = new Map();
  let lastId = 0;
  vi.stubGlobal("requestAnimationFrame", (callback) => frames.set(++lastId, callback) && lastId);
  vi.stubGlobal("cancelAnimationFrame", (id) => frames.delete(id));
  const loop = animationFrames((time) => {
    throw new Error(`frame at ${time}`);
  });
  expect(() => frames.get(1)(16)).toThrow("frame at 16");
  expect(() => frames.get(2)(32)).toThrow("frame at 32");
  loop.dispose();
  expect([...frames.keys()]).toEqual([1, 2]);
});

test("a missing host API gets a clear error", async () => {
  vi.stubGlobal("navigator", {});
  await expect(lock("name")).rejects.toThrow("lock: this host has no Web Locks");
  expect(() => animationFrames(() => {})).toThrow(
    "animationFrames: this host has no requestAnimationFrame",
  );
  vi.stubGlobal("AbortController", undefined);
  expect(web.abortController).toThrow("abortController: this host has no AbortController");
});

describe("lock, on a LockManager of the user's", () => {
  test("waits for the release on every disposal", async () => {
    const log = [];
    const locks = {
      async request(name, { mode }, callback) {
        await callback({ name, mode });
        await new Promise((resolve) => setTimeout(resolve));
        log.push("released");
      },
    };
    const held = await lock("name", { locks, mode: "shared" });
    expect(held).toMatchObject({ name: "name", mode: "shared", disposed: false });
    held.disposeAsync();
    await held[ponyfill.asyncDispose]();
    expect([log, held.disposed]).toEqual([["released"], true]);
  });

  test("holds nothing if the lock is stolen before its callback", async () => {
    let late;
    const locks = {
      request(_name, _options, callback) {
        late = callback;
        return Promise.reject(new Error("stolen"));
      },
    };
    await expect(lock("name", { locks })).rejects.toThrow("stolen");
    expect(late({ name: "name", mode: "exclusive" })).toBeUndefined();
  });
});
