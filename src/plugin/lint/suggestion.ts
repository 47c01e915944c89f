import type TS from "typescript";
import { isPrimitive } from "./disposable-types.js";
import type { Fates } from "./fates.js";
import { Lifetimes } from "./lifetimes.js";
import type { Owned } from "./ownership.js";
import type { Project } from "./project.js";
import { findAll, homeOf, isAsync, isCall, unwrap } from "./syntax.js";
import { ts } from "./typescript.js";

export interface Suggestion {
  readonly keyword: "using" | "await using";
  /** The statement to change. A declaration changes its keyword, and an expression gets one. */
  readonly statement: TS.VariableStatement | TS.ExpressionStatement;
}

/** A file's top level may await only with some settings. One that does it already has them. */
const canAwait = (carrier: TS.Node): boolean => {
  const home = homeOf(carrier);
  return ts.isSourceFile(home) ? ts.isAwaitExpression(carrier) : isAsync(home);
};

/** The statement that can become a `using` declaration and still compile. */
const statementOf = ({
  carrier: { parent },
  variable,
}: Owned): Suggestion["statement"] | undefined => {
  if (ts.isExpressionStatement(parent)) return parent;
  if (variable?.declaration !== parent || variable.assigned.length) return undefined;
  const statement = parent.parent.parent;
  if (!ts.isVariableStatement(statement) || statement.modifiers) return undefined;
  const { declarations, flags } = statement.declarationList;
  return declarations.length === 1 && flags & ts.NodeFlags.BlockScoped ? statement : undefined;
};

const argumentsOf = (carrier: TS.Node): readonly TS.Expression[] => {
  const call = unwrap(carrier as TS.Expression);
  return (isCall(call) && call.arguments) || [];
};

/** To dispose what is made around another's resource, or a promise of one, may end that too. */
const wrapsAnother = ({ checker, types }: Project, carrier: TS.Node): boolean =>
  argumentsOf(carrier).some((each) => {
    const type = checker.getTypeAtLocation(each);
    return (
      !isCall(unwrap(each)) && (types.mayBeResource(each) || checker.getAwaitedType(type) !== type)
    );
  });

/** For a dropped value: whether it is started last, before a result, or on an object that lives on. */
const isMeantToLast = (
  { checker }: Project,
  statement: Suggestion["statement"],
  block: TS.BlockLike,
): boolean =>
  block.statements[block.statements.length - 1] === statement ||
  findAll(block, ts.isReturnStatement).some(
    (each) => each.expression && homeOf(each) === homeOf(statement),
  ) ||
  (ts.isExpressionStatement(statement) &&
    argumentsOf(statement.expression).some(
      (each) => !ts.isFunctionLike(each) && !isPrimitive(checker.getTypeAtLocation(each)),
    ));

/** `using` or `await using`, if the value is surely the function's and nothing needs it afterwards. */
export const suggest = (project: Project, fates: Fates, owned: Owned): Suggestion | undefined => {
  const { carrier, origin, variable } = owned;
  const statement = statementOf(owned);
  if (!statement || origin !== "made") return undefined;
  const block = statement.parent;
  if (!ts.isBlock(block) && !(ts.isSourceFile(block) && ts.isExternalModule(block)))
    return undefined;
  if (wrapsAnother(project, carrier) || (!variable && isMeantToLast(project, statement, block))) {
    return undefined;
  }

  // A subscription in a function that waits for nothing would end before its first call.
  const isUnusedSubscription =
    variable && !variable.reads.length && argumentsOf(carrier).some(ts.isFunctionLike);
  if (isUnusedSubscription && !isAsync(variable.home)) return undefined;

  const lifetimes = new Lifetimes(project, fates);
  if (variable && lifetimes.mayOutlive(variable)) return undefined;
  const returnsEarly = findAll(block, ts.isReturnStatement).some(
    (each) =>
      each.pos >= statement.end &&
      homeOf(each) === homeOf(statement) &&
      each.expression &&
      lifetimes.isFloating(unwrap(each.expression)),
  );
  if (returnsEarly) return undefined;

  const type = project.checker.getTypeAtLocation(variable?.name ?? carrier);
  const disposers = project.types.disposersOf(type);
  if (disposers?.async && canAwait(carrier)) return { keyword: "await using", statement };
  return disposers?.sync ? { keyword: "using", statement } : undefined;
};
