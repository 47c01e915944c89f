import { fail } from "../../operations/checks.js";
import { getGlobalObject } from "../../realm/global-object.js";
import { defineHidden } from "../../realm/properties.js";
import {
  CLOSED,
  type EntryPoint,
  HELD,
  local,
  OBSERVER,
  type Observer,
  OPENING,
  observer,
  RELEASED,
} from "../core/tracking.js";
import { type Graph, RELEASE } from "./graph.js";
import { type Patches, unpatch } from "./patch.js";
import { describePlace } from "./place.js";
import { patchStacks } from "./stacks.js";

/**
 * Passes on what happens to the graphs of all trackers that run, in any copy of this package. They
 * share one set of patches, so can end in any order.
 */
class Hub implements Observer {
  readonly graphs: Set<Graph> = new Set();
  readonly patchedPrototypes: Map<object, Patches> = new Map();

  [OPENING](kind: string, entryPoint: EntryPoint): (resource: object) => void {
    const leak = describePlace(kind, entryPoint);
    const listening = [...this.graphs];
    return (resource) => {
      for (const graph of listening) graph.open(resource, leak);
    };
  }

  [CLOSED](resource: object): void {
    for (const graph of this.graphs) graph.close(resource);
  }

  [HELD](owner: object, resource: unknown): void {
    for (const graph of this.graphs) graph.hold(owner, resource);
  }

  [RELEASED](owner: object, resource: unknown): void {
    for (const graph of this.graphs) graph[RELEASE](owner, resource);
  }
}

/** Has the stacks and the toolkit report to `graph`. Returns the function that ends this. */
export const observe = (graph: Graph): (() => void) => {
  const hub = (observer() as Hub | undefined) ?? new Hub();
  if (!defineHidden(getGlobalObject(), OBSERVER, hub)) local.observer = hub;
  hub.graphs.add(graph);
  const stop = (): void => {
    hub.graphs.delete(graph);
    if (hub.graphs.size) return;
    Reflect.deleteProperty(getGlobalObject(), OBSERVER);
    local.observer = undefined;
    for (const [prototype, patches] of hub.patchedPrototypes) unpatch(patches, prototype);
    hub.patchedPrototypes.clear();
  };
  if (patchStacks(hub.graphs, hub.patchedPrototypes)) return stop;
  stop();
  return fail("trackLeaks", "the stack classes are frozen, so they cannot be watched");
};
