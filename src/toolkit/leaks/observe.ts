import { AsyncDisposableStack as OwnAsyncStack } from "../../builtins/async-disposable-stack.js";
import { DisposableStack as OwnStack } from "../../builtins/disposable-stack.js";
import { AsyncDisposableStack, DisposableStack } from "../../install/ponyfill.js";
import { fail } from "../../operations/checks.js";
import type { Method } from "../../operations/records.js";
import { apply } from "../../realm/intrinsics.js";
import { asyncDispose, dispose } from "../../realm/symbols.js";
import { type Observer, tracking } from "../core/tracking.js";
import type { Graph } from "./graph.js";
import { type Patches, patch, unpatch } from "./patch.js";
import { describePlace } from "./place.js";

export const DISPOSERS: PropertyKey[] = [dispose, asyncDispose, "dispose", "disposeAsync"];

/** The graphs of the trackers that run. They share one set of patches, so can end in any order. */
const graphs = new Set<Graph>();
const patchedPrototypes = new Map<object, Patches>();

const toolkitObserver: Observer = {
  opening(kind) {
    const leak = describePlace(kind, new Error(), 2);
    const listening = [...graphs];
    return (resource) => {
      for (const graph of listening) graph.open(resource, leak);
    };
  },
  closed(resource) {
    for (const graph of graphs) graph.close(resource);
  },
  held(owner, resource) {
    for (const graph of graphs) graph.hold(owner, resource);
  },
  released(owner, resource) {
    for (const graph of graphs) graph.release(owner, resource);
  },
};

const watchDisposer = (original: Method): Method =>
  function (this: unknown, ...args: unknown[]): unknown {
    toolkitObserver.closed(this as object);
    return apply(original, this, args);
  };

/** `use`, `adopt` or `defer`. A stack counts from the first thing that it holds, and at that place. */
const watchAddition = (kind: string, original: Method): Method =>
  function (this: unknown, ...args: unknown[]): unknown {
    const stack = this as DisposableStack;
    const value: unknown = apply(original, stack, args);
    const isNothing = args[0] == null && args.length < 2;
    if (isNothing || stack.disposed) return value;
    for (const graph of graphs) {
      if (!graph.isOpen(stack)) graph.open(stack, describePlace(kind, new Error(), 1));
      graph.hold(stack, value);
    }
    return value;
  };

const watchMove = (kind: string, original: Method): Method =>
  function (this: unknown): unknown {
    const moved = apply(original, this, []) as object;
    for (const graph of graphs)
      graph.move(this as object, moved, describePlace(kind, new Error(), 1));
    return moved;
  };

/** Patches each stack class that a program can have: ours, the ponyfill's, and the host's. */
const patchStacks = (): boolean =>
  Object.entries({
    DisposableStack: [OwnStack, DisposableStack, globalThis.DisposableStack],
    AsyncDisposableStack: [OwnAsyncStack, AsyncDisposableStack, globalThis.AsyncDisposableStack],
  }).every(([kind, classes]) =>
    classes.every((Stack) => {
      if (!Stack || patchedPrototypes.has(Stack.prototype)) return true;
      const patches: Patches = new Map();
      patchedPrototypes.set(Stack.prototype, patches);
      return (
        patch(patches, Stack.prototype, ["use", "adopt", "defer"], (add) =>
          watchAddition(kind, add),
        ) &&
        patch(patches, Stack.prototype, ["move"], (move) => watchMove(kind, move)) &&
        patch(patches, Stack.prototype, DISPOSERS, watchDisposer)
      );
    }),
  );

export const stopObserving = (graph: Graph): void => {
  graphs.delete(graph);
  if (graphs.size) return;
  tracking.observer = undefined;
  for (const [prototype, patches] of patchedPrototypes) unpatch(patches, prototype);
  patchedPrototypes.clear();
};

/** Has the stacks and the toolkit report to `graph`. */
export const observe = (graph: Graph): void => {
  graphs.add(graph);
  tracking.observer = toolkitObserver;
  if (patchStacks()) return;
  stopObserving(graph);
  fail("trackLeaks", "the stack classes are frozen, so they cannot be watched");
};
