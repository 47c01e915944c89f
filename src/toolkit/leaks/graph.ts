import { getGlobalObject } from "../../realm/global-object.js";
import { isObject } from "../../realm/is-object.js";
import type { Leak } from "./place.js";

/** What is known about one object. Nothing in here leads back to it. */
interface Node {
  /** What it owns. */
  readonly children: Set<Node>;
  /** Set while it is known to be undisposed. */
  leak?: Leak;
  tether?: WeakRef<Tether>;
}

/**
 * The way from a node back to its resource, cut at disposal. A WeakRef to the resource itself would
 * keep that alive until the job ends, which a long loop of microtasks puts off.
 */
interface Tether {
  resource?: { disposed?: unknown };
}

/** Adds what `node` owns, at any depth, to `covered`, and tells `visit` of each that it meets. */
const cover = (node: Node, covered: Set<Node>, visit?: (child: Node) => void): void => {
  covered.add(node);
  const queue = [node];
  for (const { children } of queue) {
    for (const child of children) {
      visit?.(child);
      if (!covered.has(child)) queue.push(child);
      covered.add(child);
    }
  }
};

/** The key by which released copies of this package tell a graph that an owner has let go. */
export const RELEASE = "p";

/**
 * One tracker's picture of what is undisposed, and of who owns what. The hub of another copy may be
 * the one that feeds it, so the names of its public methods must never change.
 */
export class Graph {
  readonly #nodes = new WeakMap<object, Node>();
  readonly #tethers = new WeakMap<object, Tether>();
  readonly #open = new Set<Node>();
  readonly #ignored = new Set<Node>();
  readonly #registry: FinalizationRegistry<Node> | undefined;

  /** `onCollected` hears of each root that the garbage collector takes undisposed. */
  constructor(onCollected: (leak: Leak) => void) {
    const collected = new Set<Node>();
    const report = (): void => {
      const roots = this.#roots().filter((root) => collected.has(root));
      collected.clear();
      // Each in a job of its own, so that one throw does not hide the rest.
      for (const root of roots) Promise.resolve(root.leak as Leak).then(onCollected);
    };
    this.#registry =
      getGlobalObject().FinalizationRegistry &&
      new FinalizationRegistry((node) => {
        // One search for the roots serves a whole collection.
        if (!collected.size) Promise.resolve().then(report);
        collected.add(node);
      });
  }

  isOpen(resource: object): boolean {
    return !!this.#nodes.get(resource)?.leak;
  }

  open(resource: object, leak: Leak): void {
    const node = this.#nodeOf(resource);
    if (node.leak) return;
    node.leak = leak;
    this.#open.add(node);
    this.#registry?.register(resource, node, node);
  }

  /** Opens a resource whose disposer may run unseen, if it was read before the tracker started. */
  openAndPoll(resource: object, leak: Leak): void {
    this.open(resource, leak);
    const tether: Tether = { resource };
    this.#tethers.set(resource, tether);
    this.#nodeOf(resource).tether = getGlobalObject().WeakRef && new WeakRef(tether);
  }

  close(resource: object): void {
    const node = this.#nodes.get(resource);
    if (node) this.#closeNode(node);
  }

  hold(owner: object, resource: unknown): void {
    if (isObject(resource)) this.#nodeOf(owner).children.add(this.#nodeOf(resource));
  }

  [RELEASE](owner: object, resource: unknown): void {
    if (isObject(resource)) this.#nodes.get(owner)?.children.delete(this.#nodeOf(resource));
  }

  /** A stack's `move`. The new stack is at `leak`, if the old one was known to hold something. */
  move(from: object, to: object, leak: Leak): void {
    if (this.isOpen(from)) this.open(to, leak);
    for (const child of this.#nodeOf(from).children) this.#nodeOf(to).children.add(child);
    this.close(from);
  }

  ignore(resource: object): void {
    this.#ignored.add(this.#nodeOf(resource));
  }

  leaks(): Leak[] {
    return this.#roots().map((root) => root.leak as Leak);
  }

  #nodeOf(resource: object): Node {
    const node = this.#nodes.get(resource) ?? { children: new Set() };
    this.#nodes.set(resource, node);
    return node;
  }

  #closeNode(node: Node): void {
    node.leak = undefined;
    node.children.clear();
    const tether = node.tether?.deref();
    if (tether) tether.resource = undefined;
    this.#open.delete(node);
    this.#ignored.delete(node);
    this.#registry?.unregister(node);
  }

  /** The open nodes that no open or ignored one owns. Of a ring of owners, the first. */
  #roots(): Node[] {
    for (const node of this.#open) {
      if (node.tether?.deref()?.resource?.disposed === true) this.#closeNode(node);
    }
    const covered = new Set<Node>();
    const roots = new Set<Node>();
    for (const node of this.#ignored) cover(node, covered);
    for (const node of this.#open) {
      if (covered.has(node)) continue;
      cover(node, covered, (child) => roots.delete(child));
      roots.add(node);
    }
    return [...roots];
  }
}
