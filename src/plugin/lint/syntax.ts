// Small questions about TypeScript's syntax tree.
import type TS from "typescript";
import { ts } from "./typescript.js";

export type Call = TS.CallExpression | TS.NewExpression;
export type Access = TS.PropertyAccessExpression | TS.ElementAccessExpression;

export const isCall = (node: TS.Node): node is Call =>
  ts.isCallExpression(node) || ts.isNewExpression(node);

export const isAccess = (node: TS.Node): node is Access =>
  ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);

export const isThis = (node: TS.Node): node is TS.ThisExpression =>
  node.kind === ts.SyntaxKind.ThisKeyword;

type Wrapper = TS.Expression & { readonly expression: TS.Expression };

/** A node that changes at most the type of the expression in it. */
const isWrapper = (node: TS.Node): node is Wrapper =>
  ts.isParenthesizedExpression(node) ||
  ts.isAsExpression(node) ||
  ts.isTypeAssertionExpression(node) ||
  ts.isNonNullExpression(node) ||
  ts.isSatisfiesExpression(node);

/** The expression inside any wrappers and `await`. */
export const unwrap = (node: TS.Expression): TS.Expression =>
  isWrapper(node) || ts.isAwaitExpression(node) ? unwrap(node.expression) : node;

export const isAwaited = ({ parent }: TS.Node): boolean =>
  isWrapper(parent) ? isAwaited(parent) : ts.isAwaitExpression(parent);

export const isAssignment = (node: TS.Node): node is TS.BinaryExpression =>
  ts.isBinaryExpression(node) &&
  node.operatorToken.kind >= ts.SyntaxKind.FirstAssignment &&
  node.operatorToken.kind <= ts.SyntaxKind.LastAssignment;

/** The expressions whose value a conditional, `??`, `||`, `&&` or comma may have. */
export const branchesOf = (node: TS.Node): TS.Expression[] => {
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
  if (!ts.isBinaryExpression(node)) return [];
  const operator = ts.tokenToString(node.operatorToken.kind);
  if (operator === "??" || operator === "||") return [node.left, node.right];
  return operator === "&&" || operator === "," ? [node.right] : [];
};

/** Whether the parent of an expression may have that expression's value. */
export const isPassedUp = (node: TS.Node): boolean =>
  isWrapper(node.parent) || branchesOf(node.parent).some((each) => each === node);

/** Whether the parent of an expression only tests it, prints it, calls it as a tag or drops it. */
export const isOnlyLookedAt = ({ parent }: TS.Node): boolean =>
  (ts.isBinaryExpression(parent) && !isAssignment(parent)) ||
  ts.isConditionalExpression(parent) ||
  ts.isExpressionStatement(parent) ||
  ts.isIfStatement(parent) ||
  ts.isIterationStatement(parent, false) ||
  ts.isPrefixUnaryExpression(parent) ||
  ts.isQualifiedName(parent) ||
  ts.isSwitchStatement(parent) ||
  ts.isTaggedTemplateExpression(parent) ||
  ts.isTemplateSpan(parent) ||
  ts.isTypeOfExpression(parent) ||
  ts.isTypeQueryNode(parent);

/** The call of which a node is the callee. */
export const callOf = (node: TS.Node): TS.CallExpression | undefined => {
  const { parent } = node;
  if (isWrapper(parent)) return callOf(parent);
  return ts.isCallExpression(parent) && parent.expression === node ? parent : undefined;
};

/** The name of a member. A computed key is given as it is written, in its brackets. */
export const memberName = (access: Access): string => {
  if (ts.isPropertyAccessExpression(access)) return access.name.text;
  const key = access.argumentExpression;
  return ts.isStringLiteralLike(key) ? key.text : `[${key.getText()}]`;
};

export const receiverOf = (call: Call): TS.Expression | undefined => {
  const callee = unwrap(call.expression);
  return isAccess(callee) ? unwrap(callee.expression) : undefined;
};

/** The last name in `open`, `files.open` or `files.open()`. */
export const nameOf = (expression: TS.Expression): string => {
  const node = unwrap(expression);
  if (isCall(node)) return nameOf(node.expression);
  return isAccess(node) ? memberName(node) : ts.isIdentifier(node) ? node.text : "";
};

/** The function, class member or file whose code a node is part of. */
export const homeOf = ({ parent }: TS.Node): TS.Node =>
  ts.isFunctionLike(parent) ||
  ts.isSourceFile(parent) ||
  ts.isPropertyDeclaration(parent) ||
  ts.isClassStaticBlockDeclaration(parent)
    ? parent
    : homeOf(parent);

export const isUsing = (declaration: TS.Node): boolean =>
  ts.isVariableDeclaration(declaration) &&
  !!(ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Using);

/** `await using` has the flag of `const` too. */
export const isConst = (declaration: TS.Node): declaration is TS.VariableDeclaration =>
  ts.isVariableDeclaration(declaration) &&
  (ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.BlockScoped) === ts.NodeFlags.Const;

/** The nodes inside `root` that pass a test, those in nested functions included. */
export const findAll = <Found extends TS.Node>(
  root: TS.Node,
  test: (node: TS.Node) => node is Found,
): Found[] => {
  const found: Found[] = [];
  const visit = (node: TS.Node): void => {
    if (test(node)) found.push(node);
    node.forEachChild(visit);
  };
  root.forEachChild(visit);
  return found;
};

/** What a function returns. */
export const returnedBy = (callee: TS.FunctionLikeDeclaration): TS.Expression[] => {
  if (!callee.body) return [];
  if (!ts.isBlock(callee.body)) return [callee.body];
  return findAll(callee.body, ts.isReturnStatement).flatMap((each) =>
    each.expression && homeOf(each) === callee ? each.expression : [],
  );
};
