import { dispose } from "erm-polyfill";
import {
  AsyncDisposableStack,
  DisposableStack,
  SuppressedError,
} from "erm-polyfill/implementation";
import { describe, expect, test } from "vitest";
import { collectGarbage, heapUsed } from "../support/gc.js";

test("a sync stack keeps nothing for null and undefined", async () => {
  const stack = new DisposableStack();
  const before = await heapUsed();
  for (let i = 0; i < 1_000_000; i++) stack.use(i % 2 ? null : undefined);
  expect((await heapUsed()) - before).toBeLessThan(1_000_000);
  expect(stack.disposed).toBe(false);
});

describe.each([
  { Stack: DisposableStack, method: "dispose" },
  { Stack: AsyncDisposableStack, method: "disposeAsync" },
])("$method", ({ Stack, method }) => {
  const fill = (stack) => {
    const resources = [{ [dispose]() {} }, {}, () => {}];
    stack.use(resources[0]);
    stack.adopt(resources[1], () => {});
    stack.defer(resources[2]);
    return resources.map((resource) => new WeakRef(resource));
  };
  const countAlive = async (refs) => {
    await collectGarbage();
    return refs.filter((ref) => ref.deref()).length;
  };

  test("lets go of resources while the stack is still held", async () => {
    const stack = new Stack();
    const refs = fill(stack);
    expect(await countAlive(refs)).toBe(3);
    await stack[method]();
    expect(await countAlive(refs)).toBe(0);
    expect(stack.disposed).toBe(true);
  });

  test("leaves a moved stack with no way to its resources", async () => {
    const stack = new Stack();
    const refs = fill(stack);
    stack.move();
    expect(await countAlive(refs)).toBe(0);
    expect(stack.disposed).toBe(true);
  });

  test.each(["use", "adopt", "defer"])("keeps 56 B per %s, and none afterwards", async (add) => {
    const count = 1_000_000;
    let calls = 0;
    const resource = () => void calls++;
    resource[dispose] = resource;
    const stack = new Stack();
    const before = await heapUsed();
    const bytesEach = async () => Math.round(((await heapUsed()) - before) / count);
    for (let i = 0; i < count; i++) stack[add](resource, resource);
    expect(await bytesEach()).toBeLessThanOrEqual(56);
    await stack[method]();
    expect(await bytesEach()).toBeLessThanOrEqual(0);
    expect([calls, stack.disposed]).toEqual([count, true]);
  });

  test("runs 100,000 disposers that all throw", async () => {
    const stack = new Stack();
    for (let i = 0; i < 100_000; i++) {
      stack.adopt(i, (value) => {
        throw value;
      });
    }
    let error = await (async () => stack[method]())().catch((thrown) => thrown);
    let next = 0;
    for (; error instanceof SuppressedError && error.error === next; next++)
      error = error.suppressed;
    expect([next, error]).toEqual([99_999, 99_999]);
  });
});
