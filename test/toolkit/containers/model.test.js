// Random operations, failures and interleavings on each container, beside a plain model of it.
import * as ponyfill from "erm-polyfill";
import * as toolkit from "erm-polyfill/toolkit";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { twinsOf } from "../twins.js";
import { createWorld, operations, settings } from "../world.js";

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

describe.each(twinsOf({ ...ponyfill, ...toolkit }))("with $method", (twin) => {
  test.each(Object.keys(containers))(
    "%s disposes each resource once and in order, or hands it back",
    (kind) =>
      fc.assert(
        fc.asyncProperty(operations, async (steps) => {
          const access = containers[kind];
          const owner = new twin[kind]();
          const model = new Map();
          const world = createWorld(twin, perform);
          const violations = [];
          let isClosed = false;
          let arrivals = 0;
          /**
           * For a member of a `clear` or disposal: the newer ones, which must end before it starts.
           */
          const ahead = new Map();
          const isPending = ({ isOwed, isDone }) => isOwed && !isDone;

          world.onStart = (resource) => {
            const isBlocked = ahead.get(resource)?.some(isPending);
            if (isBlocked) violations.push("an older member did not wait for a newer one");
            ahead.delete(resource);
          };

          /** The model's part of `clear` and disposal: all members leave, last first. */
          function evictAll(waitsForOthers) {
            // Only an async disposal waits for others, and not for the disposer that calls it.
            const canWaitFor = (each) =>
              waitsForOthers ? !world.calling.includes(each) : [...model.values()].includes(each);
            const pending = world.resources.filter((each) => isPending(each) && canWaitFor(each));
            for (const member of model.values()) {
              ahead.set(
                member,
                pending.filter(({ arrival }) => arrival > member.arrival),
              );
            }
            model.clear();
          }

          function put(key, resource) {
            const isLate = isClosed;
            if (![...model.values()].includes(resource)) resource.arrival = arrivals++;
            if (!isLate) model.set(key, resource);
            world.attempt(() => access.put(owner, key, resource));
            if (isLate && resource.calls !== 1) violations.push("a late arrival had to wait");
          }

          /**
           * A resource whose disposal has ended starts a new life. An async one's end takes a tick.
           */
          function putClosed(step) {
            const closed = world.resources.filter(
              (each) => each.isDone && !each.isAsync && !world.calling.includes(each),
            );
            const resource = closed[step.pick % closed.length];
            if (!resource || isClosed) return;
            for (const [member, list] of ahead)
              ahead.set(
                member,
                list.filter((each) => each !== resource),
              );
            Object.assign(resource, {
              isDone: false,
              clearing: undefined,
              lives: resource.lives + 1,
            });
            put(access.keyOf(step.key, resource), resource);
          }

          function dispose() {
            const mustWait = !isClosed;
            // From inside a disposer, it cannot wait for the disposers that it is part of.
            if (mustWait) for (const each of world.calling) each.mayAwaitOwner = true;
            // Nor for the members that are due behind one of those that works on.
            const isHeldUp = ({ clearing }) =>
              clearing && world.calling.some((each) => each.isAsync && each.clearing === clearing);
            const owed = world.resources.filter(
              (each) => each.isOwed && !each.mayAwaitOwner && !isHeldUp(each),
            );
            isClosed = true;
            evictAll(twin.isAsync);
            const check = () => {
              if (mustWait && !owed.every(({ isDone }) => isDone))
                violations.push("it did not wait");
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
            } else if (step.type === "put a closed one") {
              putClosed(step);
            } else if (step.type === "delete") {
              model.delete(key);
              world.attempt(() => access.delete(owner, key));
            } else if (step.type === "detach") {
              const resource = model.get(key);
              for (const [each, value] of model) if (value === resource) model.delete(each);
              if (resource) resource.isOwed = false;
              if (access.detach(owner, key) !== resource) violations.push("detach gave another");
            } else if (step.type === "clear") {
              for (const member of model.values()) member.clearing = step;
              evictAll(false);
              world.attempt(() => owner.clear());
            } else if (step.type === "bad") {
              expect(() => access.put(owner, key, {})).toThrow(TypeError);
            } else if (step.type === "dispose") {
              dispose();
            }
            const idsOf = (list) => list.map(({ id, calls }) => `${id}:${calls}`).join();
            const expected = [...model.values()].map(({ id, lives }) => ({ id, calls: lives - 1 }));
            if (idsOf(access.list(owner)) !== idsOf(expected)) violations.push("other members");
          }

          await world.run([...steps, { type: "dispose" }]);
          await world.verify();
          expect(violations).toEqual([]);
        }),
        settings,
      ),
  );
});
