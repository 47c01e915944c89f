// These need async functions that no compiler has touched.
import { runInNewContext } from "node:vm";
import { reentrant, within, withinAsync } from "erm-polyfill/toolkit";
import { expect, test } from "vitest";
import { collectGarbage } from "../../support/gc.js";

test("withinAsync drives an async generator", async () => {
  const log = [];
  async function* transaction() {
    try {
      yield await "value";
      log.push(await "commit");
    } catch (error) {
      log.push(await "rollback");
      throw error;
    }
  }
  expect(await withinAsync(transaction, (value) => value)).toBe("value");
  await expect(withinAsync(transaction(), () => Promise.reject("body"))).rejects.toBe("body");
  expect(log).toEqual(["commit", "rollback"]);
});

test("the sync forms refuse an async manager before it enters", () => {
  const log = [];
  async function* generator() {
    yield log.push("enter");
  }
  const enter = () => log.push("enter");
  for (const manager of [
    generator,
    generator(),
    { enter, async exit() {} },
    { enter: async () => enter(), exit() {} },
  ]) {
    expect(() => within(manager, () => {})).toThrow("within: manager is async; use withinAsync");
    expect(() => reentrant(manager)).toThrow("reentrant: manager is async");
  }
  expect(log).toEqual([]);
});

test("within knows a promise of another realm", () => {
  const enter = runInNewContext("() => Promise.resolve()");
  expect(() => within({ enter, exit() {} }, () => {})).toThrow("within: manager is async");
});

test("a reentrant that has exited lets go of its value and its failure", async () => {
  const [batch, refs] = [reentrant({ enter: () => ({}), exit() {} }), []];
  const body = (value) => {
    const error = {};
    refs.push(new WeakRef(value), new WeakRef(error));
    throw error;
  };
  try {
    within(batch, body);
  } catch {}
  await collectGarbage();
  expect(refs.map((ref) => ref.deref())).toEqual([undefined, undefined]);
  expect(within(batch, (value) => value)).toEqual({});
});
