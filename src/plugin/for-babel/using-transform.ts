// Mends two faults of Babel's own transform of `using`.
import type { BabelFile, NodePath, PluginPass, types } from "@babel/core";
import { findPlugin } from "./find-plugin.js";

/** Not the plugin that only parses the syntax. */
const TRANSFORM = /(transform|proposal)-explicit-resource-management/;

/**
 * The transform replaces a block that has a `using`. If that is a function's body, its directives
 * are lost, such as "use server". So the statements go into an inner block, and the body stays.
 */
export const keepDirectives = (file: BabelFile, t: typeof types): void => {
  if (!findPlugin(file, TRANSFORM)) return;
  const bodies = new Set<types.BlockStatement>();
  file.path.traverse({
    VariableDeclaration({ node, parent }): void {
      if (node.kind.endsWith("using") && t.isBlockStatement(parent) && parent.directives.length) {
        bodies.add(parent);
      }
    },
  });
  for (const body of bodies) body.body = [t.blockStatement(body.body)];
  if (bodies.size) file.scope.crawl();
};

/**
 * Babel's presets compile async generators before anything else. The `await` that the transform
 * adds later would then be a syntax error. So we run the transform on those functions first.
 */
export const transformAsyncGenerators = (program: NodePath, state: PluginPass): void => {
  const transform = findPlugin(state.file, TRANSFORM);
  if (!transform) return;
  program.traverse({
    Function(path): void {
      if (path.node.async && path.node.generator) path.traverse(transform.visitor, state);
    },
  });
};
