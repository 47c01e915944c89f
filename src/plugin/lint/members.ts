// What a member of a resource does to it.
import type TS from "typescript";
import { isPrimitive } from "./disposable-types.js";
import { ENDS, MAY_END, MOVES, TAKES } from "./names.js";
import { isOfLanguage } from "./packages.js";
import type { Project } from "./project.js";
import {
  type Access,
  type Call,
  calleeName,
  callOf,
  findAll,
  isAccess,
  isAssignment,
  isCall,
  memberName,
} from "./syntax.js";
import { ts } from "./typescript.js";

const isThis = (node: TS.Node): node is TS.ThisExpression =>
  node.kind === ts.SyntaxKind.ThisKeyword;

const isDisposerName = (name: string): boolean => ENDS.test(name) || /^\[.*dispose/i.test(name);

/** Whether a method or a constructor gives `this` to something that keeps it. */
export const registersItself = (method: TS.Node): boolean =>
  findAll(method, isThis).some(
    (node) =>
      (isCall(node.parent) && TAKES.test(calleeName(node.parent))) ||
      (isAssignment(node.parent) && node.parent.right === node),
  );

/** Whether a method's body calls a disposer of its own object, or iterates that to its end. */
const disposesItself = (method: TS.Node): boolean =>
  findAll(method, isThis).some(({ parent }) =>
    isAccess(parent)
      ? isDisposerName(memberName(parent))
      : ts.isForOfStatement(parent) && !!parent.awaitModifier,
  );

/** Whether a member is a function that ends its object: by what the disposer calls, its body or its name. */
export const endsItsObject = ({ checker, types, callees }: Project, member: Access): boolean => {
  const name = memberName(member);
  const type = checker.getNonNullableType(checker.getTypeAtLocation(member));
  if (!callOf(member) && !type.getCallSignatures().length) return false;
  if (isDisposerName(name)) return true;
  const isCalledByDisposer = types
    .disposerDeclarationsOf(checker.getTypeAtLocation(member.expression))
    .some((disposer) => findAll(disposer, ts.isIdentifier).some(({ text }) => text === name));
  if (isCalledByDisposer) return true;
  const bodies = callees.bodiesOfValue(member);
  return bodies.length ? bodies.some(disposesItself) : MAY_END.test(name);
};

/** Whether a member of a known type makes its object last, or end by itself. */
export const isSelfEnding = ({ types }: Project, member: Access): boolean =>
  types.selfEndingMembersOf(types.resourceTypeAt(member.expression)).includes(memberName(member));

/** Whether a call returns its own receiver, as a builder's methods do. */
export const returnsItsReceiver = ({ callees }: Project, call: Call): boolean => {
  const declared = callees.declarationOf(call)?.type;
  const isPromise =
    declared && ts.isTypeReferenceNode(declared) && declared.typeName.getText() === "Promise";
  const result = isPromise ? declared.typeArguments?.[0] : declared;
  const name = calleeName(call);
  return (
    !!result &&
    ts.isThisTypeNode(result) &&
    !MOVES.test(name) &&
    !/^(clone|copy|dup|fork)$/.test(name)
  );
};

/** Whether a method at once gives an object with methods of its own, as `client.db()` does, and no mere data. */
export const givesHandle = ({ checker, types }: Project, call: Call): boolean => {
  const type = checker.getNonNullableType(checker.getTypeAtLocation(call));
  if (isPrimitive(type) || checker.getAwaitedType(type) !== type || types.mayBeResource(call))
    return false;
  return type
    .getProperties()
    .some(
      ({ flags, declarations }) =>
        flags & ts.SymbolFlags.Method && !isOfLanguage(declarations?.[0]),
    );
};
