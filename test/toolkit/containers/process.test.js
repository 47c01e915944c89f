// What only a process of Node's can show.
import { inspect } from "node:util";
import { dispose } from "erm-polyfill";
import * as toolkit from "erm-polyfill/toolkit";
import { expect, test } from "vitest";
import { evaluate, node } from "../../support/node.js";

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

test.each([1, 2, 5])(
  "with %i members, the disposal takes an error that arrives just after the last has closed",
  async (count) => {
    const set = new toolkit.AsyncDisposableSet();
    const late = toolkit.asyncDisposable(() => Promise.reject("late"));
    const addLate = async () => {
      for (let tick = 0; tick < count + 1; tick++) await undefined;
      set.add(late);
    };
    set.add({ [dispose]: () => void addLate() });
    for (let i = 1; i < count; i++) set.add({ [dispose]() {} });
    await expect(set.disposeAsync()).rejects.toBe("late");
  },
);

const nestings = {
  DisposableSet: "const owner = new Owner(); owner.add(inner); return owner;",
  DisposableMap: "const owner = new Owner(); owner.set(1, inner); return owner;",
  DisposableSlot: "const owner = new Owner(); owner.set(inner); return owner;",
  own: "return Owner(inner);",
  share: "return Owner(inner);",
};

test.each(
  Object.entries(nestings).flatMap(([name, nest]) => [
    [name, 1000, nest],
    [/^D/.test(name) ? `Async${name}` : `${name}Async`, 20_000, nest],
  ]),
)("%s disposes %i levels of itself", (name, levels, nest) => {
  const isDisposed = evaluate(`import { ${name} as Owner, disposable } from "erm-polyfill/toolkit";
    const innermost = disposable(() => {});
    let outer = innermost;
    for (let i = 0; i < ${levels}; i++) outer = ((inner) => { ${nest} })(outer);
    await (outer.disposeAsync ?? outer.dispose).call(outer);
    console.log(innermost.disposed);`);
  expect(isDisposed).toBe(true);
});

test("console.log shows whether an owner is disposed, and what it holds", () => {
  class File {
    path = "a";
    [dispose]() {}
  }
  class Files extends toolkit.DisposableSet {
    label = "mine";
  }
  const [set, map, slot] = [
    new Files(),
    new toolkit.AsyncDisposableMap(),
    new toolkit.DisposableSlot(),
  ];
  map.set("key", slot.set(set.add(new File())));
  const show = (value) => inspect(value, { breakLength: 200, compact: 9 });
  expect([set, map, slot].map(show)).toEqual([
    "Files { disposed: false, members: [ File { path: 'a' } ], label: 'mine' }",
    "AsyncDisposableMap { disposed: false, members: Map(1) { 'key' => File { path: 'a' } } }",
    "DisposableSlot { disposed: false, value: File { path: 'a' } }",
  ]);
  slot.dispose();
  expect(show(slot)).toBe("DisposableSlot { disposed: true, value: undefined }");
  expect(show(toolkit.disposable(() => {}))).toBe("Resource { disposed: false }");
  expect(show(set.add(set))).toContain("[Circular *1]");
});

test.each(["DisposableSet", "AsyncDisposableMap"])(
  "console.log shows a %s whose members point to it as briefly as a Set",
  (name) => {
    const [owner, plain] = [new toolkit[name](), new Set()];
    for (let id = 0; id < 8; id++) {
      const member = { id, owner, [dispose]() {} };
      owner.add ? owner.add(member) : owner.set(id, member);
      plain.add({ ...member, owner: plain });
    }
    const [ours, theirs] = [owner, plain].map((each) => inspect(each, { depth: null }));
    expect(ours.match(/Circular/g)).toHaveLength(8);
    expect(ours.length).toBeLessThan(theirs.length * 1.5);
  },
);

test("console.log takes a proxy of a resource, and names each handle", () => {
  const handles = ["own", "ownAsync", "share", "shareAsync"].map((name) => toolkit[name](null));
  expect(handles.map((each) => inspect(each))).toEqual(
    ["Owned", "AsyncOwned", "Shared", "AsyncShared"].map((name) => `${name} { disposed: false }`),
  );
  expect(inspect(new Proxy(new toolkit.DisposableSet(), {}))).toContain("DisposableSet {}");
});
