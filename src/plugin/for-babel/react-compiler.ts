import type { BabelFile, NodePath, types } from "@babel/core";
import { findPlugin } from "./find-plugin.js";

const OPT_OUT = "use no memo";

const optOut = (path: NodePath<types.Function>, t: typeof types): void => {
  // An arrow function's body may be an expression.
  path.ensureBlock();
  const { directives } = path.node.body as types.BlockStatement;
  if (directives.some(({ value }) => value.value === OPT_OUT)) return;
  directives.push(t.directive(t.directiveLiteral(OPT_OUT)));
};

/**
 * React Compiler 1.0 rewrites a component or hook with all the functions in it, and turns `using`
 * into `const`. So each function around a `using` opts out.
 */
export const keepFromReactCompiler = (file: BabelFile, t: typeof types): void => {
  if (!findPlugin(file, /react-(forget|compiler)/)) return;
  const functions = new Set<NodePath<types.Function>>();
  file.path.traverse({
    VariableDeclaration(path): void {
      if (!path.node.kind.endsWith("using")) return;
      for (let each = path.getFunctionParent(); each; each = each.getFunctionParent()) {
        functions.add(each);
      }
    },
  });
  for (const each of functions) optOut(each, t);
};
