import { same, thrower } from "../../behaviour/assert.js";
import { gate, refuses } from "../twins.js";

/** The three containers behind one `put`. */
export const kindsOf = ({ OwnerSet, OwnerMap, Slot }) => [
  { Owner: OwnerSet, put: (set, resource) => set.add(resource), count: (set) => set.size },
  { Owner: OwnerMap, put: (map, resource) => map.set("key", resource), count: (map) => map.size },
  { Owner: Slot, put: (slot, resource) => slot.set(resource), count: (slot) => +!!slot.value },
];

export function containers(test, twin, api) {
  const { isAsync, key, method, OwnerSet, OwnerMap, Slot, logged, failureOf } = twin;

  for (const { Owner, put, count } of kindsOf(twin)) {
    test(`${Owner.name} keeps a resource that is put in again`, async () => {
      const { log, make } = logged();
      const [owner, resource] = [new Owner(), make("a")];
      await put(owner, resource);
      await put(owner, resource);
      same([log, count(owner), owner.disposed], [[], 1, false]);
      same([await owner[key](), await owner[method]()], [undefined, undefined]);
      same([log, count(owner), owner.disposed], [["a"], 0, true]);
    });

    test(`${Owner.name} stays usable after clear, and disposes late arrivals at once`, async () => {
      const { log, make } = logged();
      const owner = new Owner();
      await put(owner, make("a"));
      same(await owner.clear(), undefined);
      await put(
        owner,
        make("b", () => put(owner, make("during"))),
      );
      same(log, ["a"]);
      await owner[method]();
      put(owner, make("after"));
      same([log, count(owner)], [["a", "b", "during", "after"], 0]);
    });

    test(`${Owner.name} refuses bad input at the call, and stays as it was`, async () => {
      const { log, make } = logged();
      const owner = new Owner();
      await put(owner, make("a"));
      const asyncOnly = isAsync ? [] : [{ [api.asyncDispose]() {} }];
      for (const bad of [1, {}, () => {}, { [key]: 1 }, Promise.resolve(), ...asyncOnly]) {
        refuses(() => put(owner, bad), `${Owner.name}.`);
      }
      refuses(() => new Owner([make("b")]), Owner.name, "no arguments");
      same([log, count(owner)], [[], 1]);
    });

    test(`${Owner.name} advises \`disposable\` for what has no disposer`, () => {
      for (const bad of [() => {}, { dispose() {} }]) {
        refuses(() => put(new Owner(), bad), "use disposable");
        refuses(() => twin.own(bad), "use disposable");
        refuses(() => twin.share(bad), "use disposable");
      }
    });

    test(`${Owner.name} takes sync resources, and can be extended`, async () => {
      const log = [];
      class Derived extends Owner {
        [method]() {
          log.push("derived");
          return super[method]();
        }
      }
      const owner = new Derived();
      await put(owner, { [api.dispose]: () => log.push("sync") && gate() });
      await owner[key]();
      same(log, ["derived", "sync"]);
    });
  }

  for (const { Owner, put } of kindsOf(twin)) {
    test(`${Owner.name} does not rely on what a subclass may have for itself`, async () => {
      const { log, make } = logged();
      const owner = new (class extends Owner {})();
      for (const name of ["whenDisposed", "disposed", "value", "has", "entries", "values"]) {
        Object.defineProperty(owner, name, { get: thrower(name) });
      }
      const first = make("first");
      await put(owner, first);
      await (Owner === Slot ? owner.set(null) : owner.delete(Owner === OwnerSet ? first : "key"));
      await put(owner, make("second"));
      await owner[method]();
      await put(owner, make("late"));
      same(log, ["first", "second", "late"]);
    });
  }

  test("a set adds, deletes, detaches and lists", async () => {
    const { log, make } = logged();
    const set = new OwnerSet();
    const [a, b, c, d] = ["a", "b", "c", "d"].map((name) => set.add(make(name)));
    same([set.add(null), set.add(undefined), set.add(a)], [null, undefined, a]);
    same([...set], [a, b, c, d]);
    same([await set.delete(b), await set.delete(b)], [true, false]);
    same([set.detach(c), set.detach(c)], [c, undefined]);
    same([set.has(a), set.has(b), set.has(c), set.size], [true, false, false, 2]);
    await set[method]();
    same(log, ["b", "d", "a"]);
  });

  test("a set runs every disposer, and chains errors as a stack does", async () => {
    const { log, make } = logged();
    const set = new OwnerSet();
    for (const error of [1, undefined, 3]) set.add(make(error, thrower(error)));
    const error = await failureOf(() => set[method]());
    same(error instanceof api.SuppressedError, true);
    same([error.error, error.suppressed.error, error.suppressed.suppressed], [1, undefined, 3]);
    same(log, [3, undefined, 1]);
  });

  test("a member may delete, add and dispose from its disposer", async () => {
    const { log, make } = logged();
    const set = new OwnerSet();
    const first = set.add(make("first"));
    const member = make("member", () => {
      set.delete(member);
      set.add(member);
      set.add(first);
      return set[method]();
    });
    set.add(member);
    set.add(make("last"));
    await set.clear();
    same([log, set.disposed], [["last", "member", "first"], true]);
  });

  test("a map replaces, deletes, detaches and lists", async () => {
    const { log, make } = logged();
    const map = new OwnerMap();
    const [a, b, c, d] = ["a", "b", "c", "d"].map((name) => make(name));
    same(await map.set(1, a), isAsync ? undefined : a);
    await map.set(undefined, b);
    await map.set(1, c);
    await map.set(Number.NaN, d);
    same(
      [...map],
      [
        [1, c],
        [undefined, b],
        [Number.NaN, d],
      ],
    );
    same([[...map.keys()][0], [...map.values()][0], map.get(1), map.has(2)], [1, c, c, false]);
    same([map.detach(Number.NaN), map.detach(Number.NaN)], [d, undefined]);
    same([await map.delete(undefined), await map.delete(undefined)], [true, false]);
    await map.set(1, null);
    same([log, map.size], [["a", "b", "c"], 0]);
  });

  test("a map disposes a resource with its last key, and detaches it from all", async () => {
    const { log, make } = logged();
    const [map, a, b] = [new OwnerMap(), make("a"), make("b")];
    for (const [name, resource] of [
      [1, a],
      [2, a],
      [3, b],
      [4, b],
    ])
      await map.set(name, resource);
    await map.delete(1);
    same([map.detach(3), [...map.keys()], log], [b, [2], []]);
    await map[method]();
    same(log, ["a"]);
  });

  test("a slot keeps the new resource when the old one fails", async () => {
    const { log, make } = logged();
    const [slot, b] = [new Slot(), make("b")];
    await slot.set(make("a", thrower("failure")));
    same(await failureOf(() => slot.set(b)), "failure");
    same([slot.value, slot.detach(), slot.value, slot.detach()], [b, b, undefined, undefined]);
    same(await slot.set(b), isAsync ? undefined : b);
    await slot.set(null);
    same([log, slot.value], [["a", "b"], undefined]);
  });

  test("a member that a running clear has closed can be a member again", async () => {
    const { log, make } = logged();
    const [set, again] = [new OwnerSet(), make("again")];
    set.add(make("older", () => void set.add(again)));
    set.add(again);
    await set.clear();
    same([log, [...set]], [["again", "older"], [again]]);
    await set[method]();
    same(log, ["again", "older", "again"]);
  });

  test("sets and maps list as Set and Map do", async () => {
    const { make } = logged();
    const [a, b] = [make("a"), make("b")];
    const [set, map] = [new OwnerSet(), new OwnerMap()];
    for (const each of [a, b]) await map.set(each === a ? "a" : "b", set.add(each));
    const listingOf = (owner) => {
      const calls = [];
      owner.forEach(function (value, name, whole) {
        calls.push([this === calls, value, name, whole === owner]);
      }, calls);
      return [[...owner.keys()], [...owner.values()], [...owner.entries()], [...owner], calls];
    };
    same(listingOf(set), listingOf(new Set([a, b])));
    same(listingOf(map), listingOf(new Map(Object.entries({ a, b }))));
    for (const owner of [set, map])
      refuses(() => owner.forEach(), "forEach: callback is not a function");
  });

  test("a listing follows a set through many changes", () => {
    const set = new OwnerSet();
    const make = (id) => ({ id, [key]() {} });
    set.add(make(0));
    const seen = [];
    for (const { id } of set) {
      seen.push(id);
      for (let i = 0; i < 200; i++) set.detach(set.add(make(-1)));
      if (id < 20) set.add(make(id + 1));
    }
    same(seen, [...Array(21).keys()]);
  });

  test("a set may change while it is listed", () => {
    const { log, make } = logged();
    const set = new OwnerSet();
    const [a, b, c] = ["a", "b", "c"].map((name) => make(name));
    set.add(a);
    set.add(b);
    const seen = [];
    for (const member of set) {
      seen.push(member);
      set.detach(member);
      if (set.detach(b)) set.add(c);
    }
    same([seen, log], [[a, c], []]);
  });
}
