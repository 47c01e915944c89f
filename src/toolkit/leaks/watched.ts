import type { Method } from "../../operations/records.js";
import { getGlobalObject } from "../../realm/global-object.js";
import { apply } from "../../realm/intrinsics.js";
import { noteClosed } from "../core/tracking.js";
import type { Graph } from "./graph.js";
import { disposerKeys, type Patches, patch, unpatch } from "./patch.js";

/** A resource of the user's whose disposers are wrapped, for the sake of these graphs. */
interface Watch {
  readonly patches: Patches;
  readonly graphs: Set<Graph>;
  /** Cleared at the end, because a new WeakRef keeps this record alive until the job is over. */
  resource?: object;
  ref?: WeakRef<Watch>;
}

const watches = new WeakMap<object, Watch>();

/** Only to find them again when a tracker ends. Without WeakRef, they keep an idle wrapper. */
const refs = new Set<WeakRef<Watch>>();

const unwatch = (watch: Watch): void => {
  const { resource, patches, ref } = watch;
  if (!resource) return;
  unpatch(patches, resource);
  patches.clear();
  watches.delete(resource);
  if (ref) refs.delete(ref);
  watch.resource = undefined;
};

/** Wraps the disposers of one resource until one is called. Returns false if it is frozen. */
export const watchResource = (resource: object, graph: Graph): boolean => {
  if (!watches.has(resource)) {
    const watch: Watch = { patches: new Map(), graphs: new Set(), resource };
    watches.set(resource, watch);
    const wrap = (original: Method): Method =>
      function (this: unknown, ...args: unknown[]): unknown {
        unwatch(watch);
        noteClosed(resource);
        return apply(original, this, args);
      };
    if (!patch(watch.patches, resource, disposerKeys(), wrap)) {
      unwatch(watch);
      return false;
    }
    watch.ref = getGlobalObject().WeakRef && new WeakRef(watch);
    if (watch.ref) refs.add(watch.ref);
  }
  watches.get(resource)?.graphs.add(graph);
  return true;
};

/** Puts back the disposers that only `graph` needed. */
export const unwatchResources = (graph: Graph): void => {
  for (const ref of refs) {
    const watch = ref.deref();
    watch?.graphs.delete(graph);
    if (!watch) refs.delete(ref);
    else if (!watch.graphs.size) unwatch(watch);
  }
};
