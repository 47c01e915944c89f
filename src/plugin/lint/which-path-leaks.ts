// Finds a path through a function on which a resource stays open.
import type { TSESLint, TSESTree } from "@typescript-eslint/utils";

type Node = TSESTree.Node;
type Segment = TSESLint.CodePathSegment;

/** A place in a function's code path. */
interface Place {
  readonly segment: Segment;
  readonly index: number;
  /** What has thrown on the way here. */
  readonly thrower?: Node;
}

/** One resource, from where it is made. */
export interface Course {
  readonly start: Node;
  /** The places after which it has something to lose. That is `start`, unless it starts empty. */
  readonly openings: Node[];
  /** The references, and closures, that dispose it or hand it on. */
  readonly settlers: ReadonlySet<Node>;
  /** All references to its variable. */
  readonly reads: ReadonlySet<Node>;
  /** Whether a call or an `await` cannot fail in practice. */
  isHarmless(node: Node): boolean;
}

/** A path that leaves the function with the resource still open. */
type Leak = Pick<Place, "thrower">;

const MAY_THROW = new Set<string>([
  ...["CallExpression", "NewExpression", "TaggedTemplateExpression"],
  ...["AwaitExpression", "YieldExpression", "ThrowStatement"],
]);

const contains = (outer: Node, inner: Node): boolean =>
  outer.range[0] <= inner.range[0] && inner.range[1] <= outer.range[1];

const settlesIn = (finalizer: Node, { settlers }: Course): boolean =>
  finalizer.type === "BlockStatement" && [...settlers].some((each) => contains(finalizer, each));

const isNothing = (node: Node): boolean =>
  (node.type === "Literal" && node.value === null) ||
  (node.type === "Identifier" && node.name === "undefined");

/** For a test of whether the variable has a value: what the test gives if it has. */
const resultWithValue = (test: Node, reads: ReadonlySet<Node>): boolean | undefined => {
  if (reads.has(test)) return true;
  if (test.type === "UnaryExpression" && test.operator === "!" && reads.has(test.argument))
    return false;
  if (test.type !== "BinaryExpression" || !reads.has(test.left) || !isNothing(test.right))
    return undefined;
  return test.operator.startsWith("!");
};

/**
 * The steps of one function, in the segments of ESLint's code path analysis. That knows of an
 * exception only at the start and the end of a `try` block, so the search adds the others.
 */
export class Paths {
  readonly #root: Node;
  readonly #current = new Set<Segment>();
  readonly #steps = new Map<Segment, Node[]>();
  readonly #places = new Map<Node, Place[]>();

  constructor(root: Node) {
    this.#root = root;
  }

  enter(segment: Segment): void {
    this.#current.add(segment);
    this.#steps.set(segment, []);
  }

  leave(segment: Segment): void {
    this.#current.delete(segment);
  }

  /** Notes that the code has got to a node. */
  step(node: Node): void {
    const places = [...this.#current].map((segment) => ({
      segment,
      index: this.#steps.get(segment)?.push(node) ?? 0,
    }));
    this.#places.set(node, places);
  }

  findLeak(course: Course): Leak | undefined {
    const pending = course.openings.flatMap((node) => this.#after(node));
    const seen = new Set<string>();
    for (let place = pending.pop(); place; place = pending.pop()) {
      const key = `${place.segment.id} ${place.index}`;
      if (seen.has(key)) continue;
      seen.add(key);
      const next = this.#follow(place, course);
      if (!Array.isArray(next)) return next;
      pending.push(...next);
    }
    return undefined;
  }

  #after(node: Node, thrower?: Node): Place[] {
    return (this.#places.get(node) ?? []).map((place) => ({ ...place, thrower }));
  }

  /** Where the open resource may get to from a place, unless that is out of the function. */
  #follow({ segment, index, thrower }: Place, course: Course): Place[] | Leak {
    const next: Place[] = [];
    for (const node of this.#steps.get(segment)?.slice(index) ?? []) {
      if (course.settlers.has(node)) return next;
      // A loop has come round, and makes another.
      if (node === course.start) return { thrower };
      const { parent } = node;
      // It may do so under a flag, such as `if (!isDone)`.
      if (parent?.type === "TryStatement" && settlesIn(node, course)) return next;
      if (parent?.type === "IfStatement" && parent.consequent === node) {
        if (resultWithValue(parent.test, course.reads) === false) return next;
      } else if (node.type === "IfStatement" && resultWithValue(node.test, course.reads)) {
        return [...next, ...this.#after(node.consequent, thrower)];
      } else if (MAY_THROW.has(node.type) && !contains(node, course.start)) {
        if (course.isHarmless(node)) continue;
        const handlers = this.#handlersOf(node, course);
        if (!handlers) return { thrower: node };
        next.push(...handlers);
        if (node.type === "ThrowStatement") return next;
      }
    }
    if (!segment.nextSegments.length) return { thrower };
    return [...next, ...segment.nextSegments.map((each) => ({ segment: each, index: 0, thrower }))];
  }

  /** Where an exception goes: to a `catch`, or nowhere if a `finally` settles the resource. */
  #handlersOf(thrower: Node, course: Course): Place[] | undefined {
    for (let node = thrower; node !== this.#root && node.parent; node = node.parent) {
      const { parent } = node;
      // As in `file.read().finally(() => file.close())`.
      const isHandlerOfPromise = (each: Node): boolean =>
        each.type.includes("Function") && course.settlers.has(each);
      if (parent.type === "CallExpression" && parent.arguments.some(isHandlerOfPromise)) return [];
      if (parent.type !== "TryStatement" || node === parent.finalizer) continue;
      const { handler, finalizer } = parent;
      if (finalizer && settlesIn(finalizer, course)) return [];
      if (handler && node !== handler) return this.#after(handler, thrower);
    }
    return undefined;
  }
}

/** The listeners that fill a `Paths` for each function. `onEnd` gets it when it is whole. */
export const recordPaths = (onEnd: (paths: Paths, root: Node) => void): TSESLint.RuleListener => {
  const stack: Paths[] = [];
  const top = (): Paths | undefined => stack[stack.length - 1];
  const step = (node: Node): void => top()?.step(node);
  return {
    onCodePathStart(_: TSESLint.CodePath, node: Node): void {
      // A closure is a step of the function around it.
      step(node);
      stack.push(new Paths(node));
    },
    onCodePathEnd(_: TSESLint.CodePath, node: Node): void {
      const paths = stack.pop();
      if (paths) onEnd(paths, node);
    },
    onCodePathSegmentStart: (segment: Segment): void => top()?.enter(segment),
    onCodePathSegmentEnd: (segment: Segment): void => top()?.leave(segment),
    "Identifier, IfStatement, IfStatement > .consequent, CatchClause, TryStatement > .finalizer":
      step,
    [`:matches(${[...MAY_THROW]}, ObjectExpression):exit`]: step,
  } as unknown as TSESLint.RuleListener;
};
