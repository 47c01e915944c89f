// What a member of a resource does to it, and what a call may do.
import type TS from "typescript";
import { isPrimitive } from "./disposable-types.js";
import { MOVES, TAKES } from "./names.js";
import { isOfLanguage, onlyReadsArgument } from "./packages.js";
import type { Project } from "./project.js";
import {
  type Access,
  type Call,
  calleeName,
  findAll,
  isAssignment,
  isCall,
  isThis,
  memberName,
  unwrap,
} from "./syntax.js";
import { ts } from "./typescript.js";

/** Whether a method or a constructor gives `this` to something that keeps it. */
export const registersItself = (method: TS.Node): boolean =>
  findAll(method, isThis).some(
    (node) =>
      (isCall(node.parent) && TAKES.test(calleeName(node.parent))) ||
      (isAssignment(node.parent) && node.parent.right === node),
  );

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

/** Whether a call or an `await` is known not to fail in practice. Of an async call, only the `await` fails. */
export const cannotThrow = ({ checker, callees }: Project, node: TS.Node): boolean => {
  if (ts.isAwaitExpression(node)) {
    const awaited = unwrap(node);
    return isCall(awaited) && /^(catch|allSettled)$/.test(calleeName(awaited));
  }
  if (!isCall(node)) return false;
  const type = checker.getTypeAtLocation(node);
  const declaration = callees.declarationOf(node);
  const isPure =
    onlyReadsArgument(declaration, "", 1) || /^(Buffer|console|performance)\./.test(node.getText());
  const takesCallback = node.arguments?.some(ts.isFunctionLike);
  return (
    checker.getAwaitedType(type) !== type ||
    (isPure && !takesCallback && calleeName(node) !== "parse")
  );
};
