import { rejectionOf, same, ticksOf } from "../../behaviour/assert.js";
import { gate } from "../twins.js";
import { kindsOf } from "./containers.suite.js";

export function overlap(test, twin, api) {
  const { OwnerSet, Slot, logged } = twin;

  for (const { Owner, put } of kindsOf(twin)) {
    test(`${Owner.name}'s disposal waits for a clear under way, whose error is its own`, async () => {
      const [owner, slow] = [new Owner(), gate()];
      await put(
        owner,
        logged().make("a", () => slow),
      );
      const clearing = rejectionOf(owner.clear());
      const disposal = owner.disposeAsync();
      same(await ticksOf(disposal), Number.POSITIVE_INFINITY);
      slow.reject("failure");
      same([await clearing, await disposal], ["failure", undefined]);
    });
  }

  test("a set's disposal waits for a late arrival, and reports its failure", async () => {
    const { make } = logged();
    const [set, first, late] = [new OwnerSet(), gate(), gate()];
    set.add(make("first", () => first));
    const disposal = set.disposeAsync();
    set.add(make("late", () => late));
    late.reject("late");
    same(await ticksOf(disposal), Number.POSITIVE_INFINITY);
    first.reject("first");
    same(api.errorsOf(await rejectionOf(disposal)), ["first", "late"]);
  });

  test("a resource on its way out is not disposed again when it is set again", async () => {
    const { log, make } = logged();
    const [slot, slow] = [new Slot(), gate()];
    const a = make("a", () => slow);
    const changes = [a, make("b"), a].map((resource) => slot.set(resource));
    slow.resolve();
    await Promise.all([...changes, slot.disposeAsync()]);
    same(log, ["a", "b"]);
  });

  test("in disposeAsync, older members wait for newer ones that are still closing", async () => {
    const { log, make } = logged();
    const [set, slow] = [new OwnerSet(), gate()];
    set.add(make("pool"));
    const connection = set.add(make("connection", () => slow));
    set.add(make("newest"));
    set.delete(connection);
    const ending = set.disposeAsync();
    same([await ticksOf(ending), log], [Number.POSITIVE_INFINITY, ["connection", "newest"]]);
    slow.resolve();
    await ending;
    same(log, ["connection", "newest", "pool"]);
  });

  test("clear does not wait for a newer member that is still closing", async () => {
    const { log, make } = logged();
    const set = new OwnerSet();
    set.add(make("healthy"));
    set.delete(set.add(make("never closes", gate)));
    await set.clear();
    same(log, ["never closes", "healthy"]);
  });

  test("a member that another's disposer deletes may start the disposal, if it does not wait", async () => {
    const { log, make } = logged();
    const set = new OwnerSet();
    const b = set.add(make("b", () => void set.disposeAsync()));
    await set.delete(set.add(make("a", () => Promise.resolve().then(() => set.delete(b)))));
    await set.whenDisposed();
    same(log, ["a", "b"]);
  });

  test("a disposer may await clear after an earlier await", async () => {
    const { log, make } = logged();
    const set = new OwnerSet();
    set.add(make("older"));
    await set.delete(set.add(make("member", () => Promise.resolve().then(() => set.clear()))));
    same(log, ["member", "older"]);
  });

  for (const isAwaited of [false, true]) {
    test(`clear keeps its order if a disposer ${isAwaited ? "awaits" : "starts"} the disposal and works on`, async () => {
      const { log, make } = logged();
      const [set, work] = [new OwnerSet(), gate()];
      set.add(make("older"));
      set.add(
        make("member", async () => {
          const disposal = set.disposeAsync();
          if (isAwaited) await disposal;
          await work;
          log.push("worked");
        }),
      );
      const [ended, clearing] = [set.whenDisposed(), set.clear()];
      same([await ticksOf(ended), log], [Number.POSITIVE_INFINITY, ["member"]]);
      work.resolve();
      await ended;
      same(log, ["member", "worked", "older"]);
      await clearing;
    });
  }

  test("a deleted member may await the disposal that it begins, and its end", async () => {
    const { log, make } = logged();
    const set = new OwnerSet();
    set.add(make("older"));
    const member = make("member", () => set.disposeAsync().then(() => set.whenDisposed()));
    await set.delete(set.add(member));
    same(log, ["member", "older"]);
  });

  test("clear does not wait for an older member that is still closing", async () => {
    const { log, make } = logged();
    const set = new OwnerSet();
    set.delete(set.add(make("older", gate)));
    set.add(make("newer"));
    await set.clear();
    same(log, ["older", "newer"]);
  });

  for (const isAwaited of [false, true]) {
    test(`a disposal that a member ${isAwaited ? "awaits" : "starts"} during clear waits for the rest`, async () => {
      const { log, make } = logged();
      const [set, slow] = [new OwnerSet(), gate()];
      let disposal;
      set.add(make("first"));
      set.add(make("slow", () => slow));
      set.add(
        make("member", () => {
          disposal = set.disposeAsync();
          return isAwaited && disposal;
        }),
      );
      const clearing = set.clear();
      same([await ticksOf(disposal), log], [Number.POSITIVE_INFINITY, ["member", "slow"]]);
      slow.resolve();
      await disposal;
      same(log, ["member", "slow", "first"]);
      await clearing;
    });
  }

  test("a member may await a clear that it starts", async () => {
    const { log, make } = logged();
    const set = new OwnerSet();
    set.add(make("older"));
    await set.delete(set.add(make("member", () => set.clear())));
    same(log, ["member", "older"]);
  });

  const holders = {
    asyncDisposable: (resource) => twin.disposable(resource[twin.key]),
    ownAsync: twin.own,
    shareAsync: twin.share,
  };
  for (const { Owner, put } of kindsOf(twin)) {
    holders[Owner.name] = (resource) => {
      const owner = new Owner();
      put(owner, resource);
      return owner;
    };
  }
  for (const [name, hold] of Object.entries(holders)) {
    test(`whenDisposed of ${name} starts nothing, and outlasts a failure`, async () => {
      const { log, make } = logged();
      const slow = gate();
      const owner = hold(make("a", () => slow));
      const early = owner.whenDisposed();
      same([await ticksOf(early), log], [Number.POSITIVE_INFINITY, []]);
      const failure = rejectionOf(owner.disposeAsync());
      await owner.disposeAsync();
      same(await ticksOf(owner.whenDisposed()), Number.POSITIVE_INFINITY);
      slow.reject("failure");
      same(
        [await early, await failure, await owner.whenDisposed()],
        [undefined, "failure", undefined],
      );
    });
  }

  test("whenDisposed resolves on a handle that is spent", async () => {
    const handle = twin.own(logged().make("a"));
    handle.move();
    same(await handle.whenDisposed(), undefined);
  });
}
