// Random operations, failures and interleavings on each owner, beside a plain model of it.
import { setImmediate } from "node:timers/promises";
import * as ponyfill from "erm-polyfill";
import * as toolkit from "erm-polyfill/toolkit";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { twinsOf } from "../behaviour/toolkit/twins.js";

const settings = {
  numRuns: Number(process.env.PROGRAMS ?? 1000),
  seed: Number(process.env.SEED ?? 1),
};

const operation = (depth) =>
  fc.record({
    type: fc.constantFrom(
      ...Array(5).fill("put"),
      "put again",
      "put again",
      "delete",
      "delete",
      "detach",
      "clear",
      "bad",
      "dispose",
      "settle",
      "settle",
    ),
    pick: fc.nat(20),
    key: fc.nat(2),
    // These describe the resource that a "put" makes.
    fails: fc.boolean(),
    isSlow: fc.boolean(),
    onDisposal: depth ? fc.array(operation(depth - 1), { maxLength: 2 }) : fc.constant([]),
  });
const operations = fc.array(operation(2), { maxLength: 30, size: "max" });

/** A container as a map: a set is keyed by its members, and a slot has one key. */
const containers = {
  OwnerSet: {
    keyOf: (_, resource) => resource,
    put: (set, _, resource) => set.add(resource),
    delete: (set, key) => set.delete(key),
    detach: (set, key) => set.detach(key),
    list: (set) => [...set],
  },
  OwnerMap: {
    keyOf: (key) => key,
    put: (map, key, resource) => map.set(key, resource),
    delete: (map, key) => map.delete(key),
    detach: (map, key) => map.detach(key),
    list: (map) => [...map.values()],
  },
  Slot: {
    keyOf: () => 0,
    put: (slot, _, resource) => slot.set(resource),
    delete: (slot) => slot.clear(),
    detach: (slot) => slot.detach(),
    list: (slot) => (slot.value ? [slot.value] : []),
  },
};

/** Resources that count their disposals, and all the errors that reach a caller. */
function createWorld(twin, perform) {
  const world = { resources: [], gates: [], errors: [], promises: [], started: [] };
  const caught = (error) => world.errors.push(...toolkit.errorsOf(error));
  world.attempt = (action) => {
    try {
      const result = action();
      if (result instanceof Promise) world.promises.push(result.catch(caught));
    } catch (error) {
      caught(error);
    }
  };
  world.create = ({ fails, isSlow, onDisposal }) => {
    const resource = { id: world.resources.length, fails, calls: 0, isDone: false, isOwed: true };
    const finish = () => {
      resource.isDone = true;
      if (fails) throw resource.id;
    };
    const isAsync = twin.isAsync && isSlow;
    resource[isAsync ? ponyfill.asyncDispose : ponyfill.dispose] = () => {
      resource.calls++;
      world.started.push(resource);
      onDisposal.forEach(perform);
      return isAsync ? new Promise((open) => world.gates.push(open)).then(finish) : finish();
    };
    world.resources.push(resource);
    return resource;
  };
  world.run = async (steps) => {
    for (const step of steps) {
      if (step.type !== "settle") {
        perform(step);
      } else {
        world.gates.splice(step.pick % world.gates.length, 1)[0]?.();
        await (step.isSlow ? setImmediate() : undefined);
      }
    }
  };
  world.verify = async () => {
    do {
      world.gates.pop()?.();
      await setImmediate();
    } while (world.gates.length);
    await Promise.all(world.promises);
    const { resources, errors } = world;
    expect(resources.map(({ calls }) => calls)).toEqual(resources.map(({ isOwed }) => +isOwed));
    const failing = resources.filter(({ fails, isOwed }) => fails && isOwed);
    expect(errors.sort((a, b) => a - b)).toEqual(failing.map(({ id }) => id));
  };
  return world;
}

describe.each(twinsOf({ ...ponyfill, ...toolkit }))("with $method", (twin) => {
  test.each(Object.keys(containers))("%s disposes each resource once, or hands it back", (kind) =>
    fc.assert(
      fc.asyncProperty(operations, async (steps) => {
        const access = containers[kind];
        const owner = new twin[kind]();
        const model = new Map();
        const world = createWorld(twin, perform);
        const violations = [];
        const batches = [];
        let isClosed = false;

        /** The model's part of `clear` and disposal: all members leave, last first. */
        function evictAll() {
          batches.push([...new Set(model.values())].sort((a, b) => b.id - a.id));
          model.clear();
        }

        function put(key, resource) {
          const isLate = isClosed;
          if (!isLate) model.set(key, resource);
          world.attempt(() => access.put(owner, key, resource));
          if (isLate && resource.calls !== 1) violations.push("a late arrival had to wait");
        }

        function dispose({ isOutermost }) {
          // From inside a disposer, it cannot wait for the disposal that it is part of.
          const mustWait = !isClosed && isOutermost;
          const owed = world.resources.filter(({ isOwed }) => isOwed);
          isClosed = true;
          evictAll();
          const check = () => {
            if (mustWait && !owed.every(({ isDone }) => isDone)) violations.push("it did not wait");
          };
          world.attempt(() =>
            twin.isAsync ? owner.disposeAsync().finally(check) : owner.dispose(),
          );
        }

        function perform(step) {
          const members = [...model.values()];
          const member = members[step.pick % members.length];
          const key = access.keyOf(step.key, member);
          if (step.type === "put") {
            // After the end, a failing add has no caller to tell. behaviour.test.js covers that.
            const isUnheard = isClosed && twin.isAsync && kind === "OwnerSet";
            const resource = world.create({ ...step, fails: step.fails && !isUnheard });
            put(access.keyOf(step.key, resource), resource);
          } else if (step.type === "put again" && member) {
            put(key, member);
          } else if (step.type === "delete") {
            model.delete(key);
            world.attempt(() => access.delete(owner, key));
          } else if (step.type === "detach") {
            const resource = model.get(key);
            for (const [each, value] of model) if (value === resource) model.delete(each);
            if (resource) resource.isOwed = false;
            if (access.detach(owner, key) !== resource) violations.push("detach gave another");
          } else if (step.type === "clear") {
            evictAll();
            world.attempt(() => owner.clear());
          } else if (step.type === "bad") {
            expect(() => access.put(owner, key, {})).toThrow(TypeError);
          } else if (step.type === "dispose") {
            dispose(step);
          }
          const idsOf = (list) => list.map(({ id, calls }) => `${id}:${calls}`).join();
          const expected = [...model.values()].map(({ id }) => ({ id, calls: 0 }));
          if (idsOf(access.list(owner)) !== idsOf(expected)) violations.push("other members");
        }

        await world.run(
          [...steps, { type: "dispose" }].map((step) => ({ ...step, isOutermost: true })),
        );
        await world.verify();
        expect(violations).toEqual([]);
        for (const batch of batches) {
          expect(world.started.filter((resource) => batch.includes(resource))).toEqual(batch);
        }
      }),
      settings,
    ),
  );

  test.each(["own", "share"])("%s disposes with the last handle, or hands back", (kind) =>
    fc.assert(
      fc.asyncProperty(operations, async (steps) => {
        const world = createWorld(twin, perform);
        const handles = [];
        const live = new Map();
        const violations = [];
        const register = (handle, resource) => handles.push(handle) && live.set(handle, resource);

        function end(handle) {
          live.delete(handle);
          world.attempt(() => handle[twin.method]());
        }

        function perform(step) {
          const handle = handles[step.pick % handles.length];
          const resource = live.get(handle);
          if (step.type === "put") {
            const created = world.create(step);
            register(twin[kind](created), created);
          } else if (!handle) {
            return;
          } else if (step.type === "delete" || step.type === "dispose") {
            end(handle);
          } else if (!resource) {
            expect(() => handle[kind === "own" ? "move" : "dup"]()).toThrow(ReferenceError);
          } else if (kind === "share") {
            register(handle.dup(), resource);
          } else if (live.delete(handle) && step.type === "detach") {
            handle.unwrap().isOwed = false;
          } else {
            register(handle.move(), resource);
          }
          const held = new Set(live.values());
          const isRight = (each) => each.calls === +(each.isOwed && !held.has(each));
          if (!world.resources.every(isRight)) violations.push("disposed too early or too late");
        }

        await world.run(steps);
        for (const handle of live.keys()) end(handle);
        await world.verify();
        expect(violations).toEqual([]);
      }),
      settings,
    ),
  );
});
