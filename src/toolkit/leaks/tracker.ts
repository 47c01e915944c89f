import { fail, requireCallable, requirePending } from "../../operations/checks.js";
import { isObject } from "../../realm/is-object.js";
import { BaseResource } from "../core/base-resource.js";
import { nameClass } from "../core/name-class.js";
import { aliasToRivals } from "../core/register.js";
import type { Resource } from "../core/resource.js";
import { isAsyncDisposable, isDisposable } from "../guards.js";
import { Graph } from "./graph.js";
import { observe } from "./hub.js";
import { describePlace, type Leak } from "./place.js";
import { describeLeak, formatReport } from "./report.js";
import { unwatchResources, watchResource } from "./watched.js";

export interface TrackLeaksOptions {
  /**
   * Called when the garbage collector takes an undisposed resource. A console warning by default.
   */
  onLeak?: (leak: Leak) => void;
}

/** A running search for undisposed resources. Dispose it to stop tracking. */
export interface LeakTracker extends Resource {
  /**
   * Lists the undisposed resources, oldest first, but not those that another one holds.
   * After the tracker is disposed, the list no longer changes.
   */
  leaks(): Leak[];
  /** Throws a report, grouped by place and callers, if `leaks()` has any. */
  assertNoLeaks(): void;
  /**
   * Watches a resource of your own, and returns it. Call it before an owner takes the resource.
   * @example using file = tracker.track(new LogFile(path));
   */
  track<T extends AsyncDisposable | Disposable | null | undefined>(resource: T): T;
  /** Never reports this resource, or anything that it holds. Returns the resource. */
  ignore<T extends object>(resource: T): T;
}

const warn = (leak: Leak): void =>
  console.warn(`erm-polyfill: ${describeLeak(leak)} was collected without being disposed`);

class Tracker extends BaseResource implements LeakTracker {
  readonly #graph: Graph;
  #finalLeaks: Leak[] | undefined;

  constructor(onLeak: (leak: Leak) => void) {
    super({
      release: () => {
        stopObserving();
        unwatchResources(this.#graph);
        this.#finalLeaks = this.#graph.leaks();
      },
    });
    this.#graph = new Graph((leak) => {
      if (!this.disposed) onLeak(leak);
    });
    const stopObserving = observe(this.#graph);
    aliasToRivals(this);
  }

  leaks(): Leak[] {
    return this.#finalLeaks?.slice() ?? this.#graph.leaks();
  }

  assertNoLeaks(): void {
    const leaks = this.leaks();
    if (leaks.length) throw new Error(formatReport(leaks));
  }

  track<T extends AsyncDisposable | Disposable | null | undefined>(resource: T): T {
    const caller = "LeakTracker.track";
    requirePending(!this.disposed, caller);
    if (resource == null || this.#graph.isOpen(resource)) return resource;
    if (!isDisposable(resource) && !isAsyncDisposable(resource))
      fail(caller, "value has no disposer");
    if (!watchResource(resource, this.#graph))
      fail(caller, "value is frozen, so it cannot be watched");
    this.#graph.openAndPoll(
      resource,
      describePlace(resource.constructor?.name || "Object", Tracker.prototype.track),
    );
    return resource;
  }

  ignore<T extends object>(resource: T): T {
    if (!isObject(resource)) fail("LeakTracker.ignore", "value is not an object");
    this.#graph.ignore(resource);
    return resource;
  }
}

nameClass(Tracker, "LeakTracker");

/**
 * Starts to watch stacks and the toolkit's resources, for development and tests.
 * @example
 * using tracker = trackLeaks();
 * await runTheApp();
 * tracker.assertNoLeaks();
 */
export function trackLeaks(options: TrackLeaksOptions = {}): LeakTracker {
  if (typeof options !== "object" || !options) fail("trackLeaks", "options is not an object");
  const { onLeak = warn } = options;
  return new Tracker(requireCallable(onLeak, "trackLeaks", "onLeak"));
}
