import { fail, requireCallable, requirePending } from "../../operations/checks.js";
import { SYNC } from "../core/mode.js";
import type { AsyncOwnable, Resource } from "../core/resource.js";
import { isObject } from "../core/values.js";
import { isAsyncDisposable, isDisposable } from "../guards.js";
import { Graph } from "./graph.js";
import { observe, stopObserving } from "./observe.js";
import { describePlace, type Leak } from "./place.js";
import { describeLeak, formatReport } from "./report.js";
import { unwatchResources, watchResource } from "./watched.js";

export interface TrackLeaksOptions {
  /** Called when the garbage collector takes an undisposed resource. A console warning by default. */
  onLeak?: (leak: Leak) => void;
}

/** A running search for undisposed resources. Disposing it puts everything back. */
export interface LeakTracker extends Resource {
  /**
   * What is undisposed and has no owner among the others, oldest first.
   * Once the tracker is disposed: what was so at that moment.
   */
  leaks(): Leak[];
  /** Throws a report, grouped by place, if `leaks()` has any. */
  assertNoLeaks(): void;
  /**
   * Watches a resource of your own, and returns it. Call it before an owner takes the resource.
   * @example using file = tracker.track(new LogFile(path));
   */
  track<T extends AsyncOwnable>(resource: T): T;
  /** Exempts a resource that lives for ever, with all that it owns, and returns it. */
  ignore<T extends object>(resource: T): T;
}

const warn = (leak: Leak): void =>
  console.warn(`erm-polyfill: ${describeLeak(leak)} was collected without being disposed`);

class Tracker extends SYNC.Resource implements LeakTracker {
  readonly #graph: Graph;
  #finalLeaks: Leak[] | undefined;

  constructor(onLeak: (leak: Leak) => void) {
    super(() => {
      stopObserving(this.#graph);
      unwatchResources(this.#graph);
      this.#finalLeaks = this.#graph.leaks();
    });
    this.#graph = new Graph((leak) => {
      if (!this.disposed) onLeak(leak);
    });
    observe(this.#graph);
  }

  leaks(): Leak[] {
    return this.#finalLeaks?.slice() ?? this.#graph.leaks();
  }

  assertNoLeaks(): void {
    const leaks = this.leaks();
    if (leaks.length) throw new Error(formatReport(leaks));
  }

  track<T extends AsyncOwnable>(resource: T): T {
    const caller = "LeakTracker.track";
    requirePending(!this.disposed, caller);
    if (resource == null || this.#graph.isOpen(resource)) return resource;
    if (!isDisposable(resource) && !isAsyncDisposable(resource))
      fail(caller, "value has no disposer");
    if (!watchResource(resource, this.#graph))
      fail(caller, "value is frozen, so it cannot be watched");
    this.#graph.open(
      resource,
      describePlace(resource.constructor?.name || "Object", new Error(), 1),
    );
    return resource;
  }

  ignore<T extends object>(resource: T): T {
    if (!isObject(resource)) fail("LeakTracker.ignore", "value is not an object");
    this.#graph.ignore(resource);
    return resource;
  }
}

/**
 * Starts to watch stacks and the toolkit's resources, for development and tests.
 * @example
 * using tracker = trackLeaks();
 * await runTheApp();
 * tracker.assertNoLeaks();
 */
export const trackLeaks = (options: TrackLeaksOptions = {}): LeakTracker => {
  if (typeof options !== "object" || !options) fail("trackLeaks", "options is not an object");
  const { onLeak = warn } = options;
  return new Tracker(requireCallable(onLeak, "trackLeaks", "onLeak"));
};
