import type { Method } from "../../operations/records.js";
import { apply } from "../../realm/intrinsics.js";
import { tracking } from "../core/tracking.js";
import type { Graph } from "./graph.js";
import { DISPOSERS } from "./observe.js";
import { type Patches, patch, unpatch } from "./patch.js";

/** A resource of the user's whose disposers are wrapped, for the sake of these graphs. */
interface Watch {
  readonly patches: Patches;
  readonly graphs: Set<Graph>;
}

const watches = new WeakMap<object, Watch>();

/** Only to find them again when a tracker ends. Without WeakRef, they keep an idle wrapper. */
const watched = new Set<WeakRef<object>>();

const unwatch = (resource: object): void => {
  const watch = watches.get(resource);
  if (watch) unpatch(watch.patches, resource);
  watches.delete(resource);
};

/** Wraps the disposers of one resource until one is called. Returns false if it is frozen. */
export const watchResource = (resource: object, graph: Graph): boolean => {
  if (!watches.has(resource)) {
    const patches: Patches = new Map();
    watches.set(resource, { patches, graphs: new Set() });
    const wrap = (original: Method): Method =>
      function (this: unknown, ...args: unknown[]): unknown {
        unwatch(resource);
        tracking.observer?.closed(resource);
        return apply(original, this, args);
      };
    if (!patch(patches, resource, DISPOSERS, wrap)) {
      unwatch(resource);
      return false;
    }
    if (globalThis.WeakRef) watched.add(new WeakRef(resource));
  }
  watches.get(resource)?.graphs.add(graph);
  return true;
};

/** Puts back the disposers that only `graph` needed. */
export const unwatchResources = (graph: Graph): void => {
  for (const ref of watched) {
    const resource = ref.deref();
    const graphs = resource && watches.get(resource)?.graphs;
    graphs?.delete(graph);
    if (graphs?.size) continue;
    watched.delete(ref);
    if (resource) unwatch(resource);
  }
};
