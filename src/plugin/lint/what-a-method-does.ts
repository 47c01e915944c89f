// What a method does to its object: whether it ends it, registers it, or returns it.
import type TS from "typescript";
import { isPrimitive } from "./is-it-disposable.js";
import * as syntax from "./syntax.js";
import type { TypeInfo } from "./type-info.js";
import { ts } from "./typescript.js";
import { ENDS, MOVES, TAKES } from "./what-a-name-says.js";
import { isOfLanguage } from "./which-package.js";

/** A disposer's symbol, or its usual name. */
const DISPOSER_KEY = /^\[.*dispose|^dispose(Async)?$/i;

/** Whether a method's name says so, the disposer calls it, or it calls the disposer. */
export const endsItsObject = (
  { checker, types, callees }: TypeInfo,
  member: syntax.Access,
): boolean => {
  const name = syntax.memberName(member);
  const type = checker.getNonNullableType(checker.getTypeAtLocation(member));
  if (!syntax.callOf(member) && !type.getCallSignatures().length) return false;
  if (ENDS.test(name) || DISPOSER_KEY.test(name)) return true;
  const isCalledByDisposer = types
    .disposerDeclarationsOf(checker.getTypeAtLocation(member.expression))
    .flatMap((disposer) => syntax.findAll(disposer, ts.isMemberName))
    .some(
      ({ text, parent }) =>
        text === name && (!syntax.isAccess(parent) || syntax.isThis(parent.expression)),
    );
  // To iterate an object to its end with `for await` closes it too.
  const isDisposal = ({ parent }: TS.Node): boolean =>
    syntax.isAccess(parent)
      ? DISPOSER_KEY.test(syntax.memberName(parent))
      : ts.isForOfStatement(parent) && !!parent.awaitModifier;
  return (
    isCalledByDisposer ||
    callees
      .bodiesOfValue(member)
      .some((body) => syntax.findAll(body, syntax.isThis).some(isDisposal))
  );
};

/** Whether a method or a constructor gives `this` to something that keeps it, and so owns it. */
export const registersItself = (method: TS.Node): boolean =>
  syntax
    .findAll(method, syntax.isThis)
    .some(
      (node) =>
        (syntax.isCall(node.parent) && TAKES.test(syntax.nameOf(node.parent))) ||
        (syntax.isAssignment(node.parent) && node.parent.right === node),
    );

/** Whether a member of a known type makes its object last, or end by itself. */
export const isSelfEnding = ({ types }: TypeInfo, member: syntax.Access): boolean =>
  types
    .selfEndingMembersOf(types.resourceTypeAt(member.expression))
    .includes(syntax.memberName(member));

/** Whether a call returns its own receiver, as a builder's methods do. */
export const returnsItsReceiver = ({ callees }: TypeInfo, call: syntax.Call): boolean => {
  const declared = callees.declarationOf(call)?.type;
  const isPromise =
    declared && ts.isTypeReferenceNode(declared) && declared.typeName.getText() === "Promise";
  const result = isPromise ? declared.typeArguments?.[0] : declared;
  const name = syntax.nameOf(call);
  return (
    !!result &&
    ts.isThisTypeNode(result) &&
    !MOVES.test(name) &&
    !/^(clone|copy|dup|fork)$/.test(name)
  );
};

/** Whether a call is a stack's `use` or `adopt`, which returns its argument. */
const returnsItsArgument = ({ callees }: TypeInfo, call: syntax.Call): boolean => {
  const { type, parameters } = callees.declarationOf(call) ?? {};
  const isSameType = !!type && type.getText() === parameters?.[0]?.type?.getText();
  return isSameType && /^(use|adopt)$/.test(syntax.nameOf(call));
};

/**
 * Whether a method at once gives an object with methods of its own, as `client.db()` does, and no
 * mere data.
 */
export const givesHandle = (info: TypeInfo, call: syntax.Call): boolean => {
  if (returnsItsArgument(info, call)) return false;
  const { checker, types } = info;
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
