// Mends two faults of Babel's own transform of `using`.
import type { BabelFile, NodePath, types } from "@babel/core";
import { hasPlugin } from "./has-plugin.js";

/** The bodies of the async generators that have a `using`. */
const asyncGenerators = new WeakSet<types.Node>();

/**
 * The transform replaces a block that has a `using`. If that is a function's body, its directives
 * are lost, such as "use server". So the statements go into an inner block, and the body stays.
 */
export const protectBodies = (file: BabelFile, t: typeof types): void => {
  if (!hasPlugin(file, /explicit-resource-management/)) return;
  const bodies = new Set<NodePath<types.BlockStatement>>();
  file.path.traverse({
    VariableDeclaration(path): void {
      const home = path.node.kind.endsWith("using") && path.getFunctionParent();
      if (!home) return;
      const body = home.get("body") as NodePath<types.BlockStatement>;
      const isAsyncGenerator = home.node.async && home.node.generator;
      if (isAsyncGenerator) asyncGenerators.add(body.node);
      if (path.parentPath === body && (isAsyncGenerator || body.node.directives.length)) {
        bodies.add(body);
      }
    },
  });
  for (const { node } of bodies) node.body = [t.blockStatement(node.body)];
  if (bodies.size) file.scope.crawl();
};

/**
 * Babel compiles async generators to plain ones before it comes to `await using`. The `await` that
 * the transform then adds would be a syntax error, so it is compiled here as the others were.
 */
export const compileLateAwait = (
  path: NodePath<types.AwaitExpression>,
  file: BabelFile,
  t: typeof types,
): void => {
  const home = path.getFunctionParent()?.node;
  if (!home || home.async || !asyncGenerators.has(home.body)) return;
  const helper = (file as BabelFile & { addHelper(name: string): types.Identifier }).addHelper(
    "awaitAsyncGenerator",
  );
  path.replaceWith(t.yieldExpression(t.callExpression(helper, [path.node.argument])));
};
