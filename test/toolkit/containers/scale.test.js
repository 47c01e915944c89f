import { inspect } from "node:util";
import { asyncDispose, dispose } from "erm-polyfill";
import * as toolkit from "erm-polyfill/toolkit";
import { expect, test } from "vitest";
import { collectGarbage, heapUsed } from "../../support/gc.js";
import { gate } from "../twins.js";

const turnovers = {
  Set: (set, resource) => set.delete(set.add(resource)),
  Map: (map, resource) => map.set(resource, resource) && map.delete(resource),
  Slot: (slot, resource) => slot.set(resource),
};

test.each(
  Object.keys(turnovers).flatMap((kind) => [
    ["", kind, 1e6],
    ["Async", kind, 1e5],
  ]),
)("%sDisposable%s keeps flat memory while %i members pass through", async (prefix, kind, count) => {
  const owner = new toolkit[`${prefix}Disposable${kind}`]();
  let calls = 0;
  const disposer = () => void calls++;
  const before = await heapUsed();
  for (let i = 0; i < count; i++) {
    const result = turnovers[kind](owner, { [dispose]: disposer });
    if (prefix) await result;
  }
  await owner.clear();
  // Anything kept for each member would take 8 B at least.
  expect(((await heapUsed()) - before) / count).toBeLessThan(4);
  expect([calls, owner.disposed]).toEqual([count, false]);
});

test("a million members at once are all disposed, last first", () => {
  const set = new toolkit.DisposableSet();
  let next = 1e6;
  function disposer() {
    if (this.id === next) next--;
  }
  for (let id = 1; id <= 1e6; id++) set.add({ id, [dispose]: disposer });
  set.dispose();
  expect(next).toBe(0);
});

test("disposed resources let go of what they held", async () => {
  const { disposable, own, share, attach } = toolkit;
  const refs = [];
  const resources = [disposable, own, share, (cleanup) => attach({}, cleanup)].map((wrap) => {
    const inner = Object.assign(() => {}, { [dispose]() {} });
    refs.push(new WeakRef(inner));
    return wrap(inner);
  });
  await collectGarbage();
  expect(refs.filter((ref) => ref.deref())).toHaveLength(4);
  for (const resource of resources) resource[dispose]();
  await collectGarbage();
  expect(refs.map((ref) => ref.deref())).toEqual(resources.map(() => undefined));
});

test.each(["DisposableSlot", "AsyncDisposableSlot"])(
  "an empty %s takes 150 B at most",
  async (name) => {
    const slots = Array(200_000).fill(null);
    const before = await heapUsed();
    for (let i = 0; i < slots.length; i++) slots[i] = new toolkit[name]();
    expect(((await heapUsed()) - before) / slots.length).toBeLessThanOrEqual(150);
    expect(slots[0].disposed).toBe(false);
  },
);

test.each([
  ["set", "Slot", (slot, resource) => slot.set(resource)],
  ["delete", "Set", (set, resource) => set.delete(set.add(resource))],
  ["clear", "Set", (set, resource) => set.add(resource) && set.clear()],
])("a burst of %s passes over the members that are still closing", async (_, kind, replace) => {
  // Counts steps, not time: every walk over a Map or a Set goes through one of these.
  const prototypes = [new Map(), new Set()].map((table) => Object.getPrototypeOf(table.keys()));
  const originals = prototypes.map(({ next }) => next);
  const [owner, slow, changes] = [new toolkit[`AsyncDisposable${kind}`](), gate(), []];
  let [steps, closed] = [0, 0];
  const disposer = () => slow.then(() => closed++);
  prototypes.forEach((prototype, index) => {
    prototype.next = function () {
      steps++;
      return originals[index].call(this);
    };
  });
  try {
    for (let i = 0; i < 2000; i++) changes.push(replace(owner, { [asyncDispose]: disposer }));
  } finally {
    prototypes.forEach((prototype, index) => {
      prototype.next = originals[index];
    });
  }
  slow.resolve();
  await Promise.all([...changes, owner.disposeAsync()]);
  expect(closed).toBe(2000);
  expect(steps / 2000).toBeLessThan(5);
});

test("a set that was logged does not keep the members that it had then", async () => {
  const set = new toolkit.DisposableSet();
  const ref = new WeakRef(set.add({ [dispose]() {} }));
  inspect(set);
  set.clear();
  await collectGarbage();
  expect([ref.deref(), set.size]).toEqual([undefined, 0]);
});

test.each([
  ["Set", (set, resource) => set.add(resource)],
  ["Map", (map, resource) => map.set(0, resource)],
  ["Slot", (slot, resource) => slot.set(resource)],
])(
  "a %s whose disposal hangs keeps nothing for late arrivals that have closed",
  async (kind, put) => {
    const [owner, hanging, count] = [new toolkit[`AsyncDisposable${kind}`](), gate(), 200_000];
    put(owner, { [asyncDispose]: () => hanging });
    const disposal = owner.disposeAsync();
    let calls = 0;
    const disposer = async () => void calls++;
    const before = await heapUsed();
    put(owner, { [asyncDispose]: () => Promise.reject("late") })?.catch?.(() => {});
    for (let i = 0; i < count; i++) await put(owner, { [asyncDispose]: disposer });
    expect(((await heapUsed()) - before) / count).toBeLessThan(4);
    hanging.resolve();
    // Only `add` has no promise of its own for the failure.
    expect([calls, await disposal.catch((error) => error)]).toEqual([
      count,
      kind === "Set" ? "late" : undefined,
    ]);
  },
);

test("a disposal that hangs has let go of the members that it has closed", async () => {
  const [set, hanging] = [new toolkit.AsyncDisposableSet(), gate()];
  set.add({ [asyncDispose]: () => hanging });
  const ref = new WeakRef(set.add({ [dispose]() {} }));
  const disposal = set.disposeAsync();
  await collectGarbage();
  expect(ref.deref()).toBeUndefined();
  hanging.resolve();
  await disposal;
});
