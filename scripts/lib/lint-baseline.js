// The simplest rule that could find a forgotten `using`. measure-lint.js compares ours with it.
// It reports a variable that a call or a `new` gives a disposable value, unless the variable is
// closed, returned, stored or passed to a function whose name says that it takes it.

const ENDS = /^(close|dispose|destroy|end|release|free|stop|abort|cancel|commit|rollback|move)/i;
const TAKES = /^(use|adopt|add|set|push|register|resolve)/;

/** @type {(node: any) => boolean} */
const isHandedOn = ({ parent }) => {
  if (parent.type === "MemberExpression") return parent.computed || ENDS.test(parent.property.name);
  if (parent.type !== "CallExpression")
    return /Return|Property|Array|Assign|Yield|Arrow|Declarator/.test(parent.type);
  return TAKES.test((parent.callee.property ?? parent.callee).name);
};

/** @type {(context: any) => Record<string, (node: any) => void>} */
const create = (context) => ({
  "VariableDeclaration[kind=/const|let/] > VariableDeclarator[id.type=Identifier][init]"(node) {
    const { sourceCode } = context;
    const value = node.init.type === "AwaitExpression" ? node.init.argument : node.init;
    if (!/^(Call|New)Expression$/.test(value.type)) return;
    const members = sourceCode.parserServices
      .getTypeAtLocation(node.id)
      .getNonNullableType()
      .getProperties();
    if (!members.some((/** @type {any} */ each) => /^__@(asyncD|d)ispose@/.test(each.escapedName)))
      return;
    const [{ references }] = sourceCode.getDeclaredVariables(node);
    const isSettled = references.some(
      (/** @type {any} */ each) => !each.init && isHandedOn(each.identifier),
    );
    if (!isSettled) context.report({ node: node.id, message: `${node.id.name} may be left open.` });
  },
});

export const baseline = {
  files: ["**/*.{ts,tsx}"],
  plugins: { baseline: { rules: { forgotten: { create } } } },
  rules: { "baseline/forgotten": "error" },
};
