// A stack is moved so that a failure before the move closes its members. Under `const`, nothing
// closes them. This finds such a stack, and which-path-leaks.ts then looks for the failure.
import type TS from "typescript";
import * as syntax from "./syntax.js";
import type { Variable } from "./variables.js";
import type { Fates } from "./what-becomes-of-it.js";

const ADDERS = ["use", "adopt", "defer"];

/** The call, if a read of the variable calls one of these methods in the variable's own function. */
const callAt = (read: TS.Node, { home }: Variable, names: string[]): TS.Node | undefined => {
  const { parent } = read;
  const isMatch = syntax.isAccess(parent) && names.includes(syntax.memberName(parent));
  return isMatch && syntax.homeOf(read) === home ? syntax.callOf(parent) : undefined;
};

/** The calls that add a member to a `const` stack whose only fate is `move()`. None for any other. */
export const additionsBeforeMove = (fates: Fates, variable: Variable, type: TS.Type): TS.Node[] => {
  const { declaration, reads } = variable;
  if (!syntax.isConst(declaration) || !ADDERS.every((name) => type.getProperty(name))) return [];
  const settlers = reads.filter((read) => fates.ofRead(read, variable).length);
  if (!settlers.every((read) => callAt(read, variable, ["move"]))) return [];
  return reads.flatMap((read) => callAt(read, variable, ADDERS) ?? []);
};
