import { AsyncDisposableStack as OwnAsyncStack } from "../../builtins/async-disposable-stack.js";
import { DisposableStack as OwnStack } from "../../builtins/disposable-stack.js";
import { AsyncDisposableStack, DisposableStack } from "../../install/ponyfill.js";
import type { Method } from "../../operations/records.js";
import { getGlobalObject } from "../../realm/global-object.js";
import { apply } from "../../realm/intrinsics.js";
import type { Graph } from "./graph.js";
import { disposerKeys, type Patches, patch } from "./patch.js";
import { describePlace } from "./place.js";

const watchDisposer = (graphs: Set<Graph>, original: Method): Method =>
  function (this: unknown, ...args: unknown[]): unknown {
    for (const graph of graphs) graph.close(this as object);
    return apply(original, this, args);
  };

/**
 * `use`, `adopt` or `defer`. A stack counts from the first thing that it holds, and at that place.
 */
const watchAddition = (graphs: Set<Graph>, kind: string, original: Method): Method =>
  function addition(this: unknown, ...args: unknown[]): unknown {
    const stack = this as DisposableStack;
    const value: unknown = apply(original, stack, args);
    const isNothing = args[0] == null && args.length < 2;
    if (isNothing || stack.disposed) return value;
    for (const graph of graphs) {
      if (!graph.isOpen(stack)) graph.openAndPoll(stack, describePlace(kind, addition));
      graph.hold(stack, value);
    }
    return value;
  };

const watchMove = (graphs: Set<Graph>, kind: string, original: Method): Method =>
  function move(this: unknown): unknown {
    const moved = apply(original, this, []) as object;
    for (const graph of graphs) graph.move(this as object, moved, describePlace(kind, move));
    return moved;
  };

/**
 * Patches each stack class that a program can have: ours, the ponyfill's, and the host's. Returns
 * false if one is frozen.
 */
export const patchStacks = (graphs: Set<Graph>, patched: Map<object, Patches>): boolean =>
  [
    {
      kind: "DisposableStack",
      classes: [OwnStack, DisposableStack, getGlobalObject().DisposableStack],
    },
    {
      kind: "AsyncDisposableStack",
      classes: [OwnAsyncStack, AsyncDisposableStack, getGlobalObject().AsyncDisposableStack],
    },
  ].every(({ kind, classes }) =>
    classes.every((Stack) => {
      if (!Stack || patched.has(Stack.prototype)) return true;
      const { prototype } = Stack;
      const patches: Patches = new Map();
      patched.set(prototype, patches);
      return (
        patch(patches, prototype, ["use", "adopt", "defer"], (add) =>
          watchAddition(graphs, kind, add),
        ) &&
        patch(patches, prototype, ["move"], (move) => watchMove(graphs, kind, move)) &&
        patch(patches, prototype, disposerKeys(), (end) => watchDisposer(graphs, end))
      );
    }),
  );
