import * as ponyfill from "erm-polyfill";
import * as toolkit from "erm-polyfill/toolkit";
import { expect, test } from "vitest";
import { toolkitBehaviour } from "../behaviour/toolkit/index.js";
import { node } from "../support/node.js";

toolkitBehaviour(test, { ...ponyfill, ...toolkit });

// The rest needs async functions that no compiler has touched, or a process of its own.

const { within, withinAsync, reentrant } = toolkit;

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

test.each([
  [
    "an ignored delete, while the set is being disposed",
    "set.delete(set.add(failing)); set.disposeAsync()",
  ],
  ["an add after the set's disposal has ended", "await set.disposeAsync(); set.add(failing)"],
])("the failure of %s is an unhandled rejection", (_, program) => {
  const { status, stderr } = node([
    "--input-type=module",
    "-e",
    `import { AsyncDisposableSet, asyncDisposable } from "erm-polyfill/toolkit";
    const set = new AsyncDisposableSet();
    const failing = asyncDisposable(() => Promise.reject(new Error("not" + " lost")));
    ${program};`,
  ]);
  expect([status, stderr]).toEqual([1, expect.stringContaining("Error: not lost")]);
});
