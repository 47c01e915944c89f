import type TS from "typescript";
import { Lifetimes } from "./lifetimes.js";
import type { Owned } from "./ownership.js";
import type { Project } from "./project.js";
import { findAll, homeOf, isAsync, isCall, unwrap } from "./syntax.js";
import { ts } from "./typescript.js";

export interface Suggestion {
  readonly keyword: "using" | "await using";
  /** The declaration whose keyword changes. */
  readonly statement: TS.VariableStatement;
}

/** The statement that can become a `using` declaration and still compile. */
const statementOf = ({
  carrier: { parent },
  variable,
}: Owned): TS.VariableStatement | undefined => {
  if (variable?.declaration !== parent || variable.assigned.length) return undefined;
  const statement = parent.parent.parent;
  if (!ts.isVariableStatement(statement) || statement.modifiers) return undefined;
  const { declarations, flags } = statement.declarationList;
  const block = statement.parent;
  const isInScope = ts.isBlock(block) || (ts.isSourceFile(block) && ts.isExternalModule(block));
  return isInScope && declarations.length === 1 && flags & ts.NodeFlags.BlockScoped
    ? statement
    : undefined;
};

/** `using` or `await using`, if the value is surely the function's and nothing needs it afterwards. */
export const suggest = (project: Project, owned: Owned): Suggestion | undefined => {
  const { checker, types } = project;
  const { carrier, origin, variable } = owned;
  const statement = statementOf(owned);
  if (!statement || !variable || origin !== "made") return undefined;

  const maker = unwrap(carrier as TS.Expression);
  const given = (isCall(maker) && maker.arguments) || [];
  const isRisky = (argument: TS.Expression): boolean => {
    const type = checker.getTypeAtLocation(argument);
    // A subscription that nothing reads may be meant to last.
    if (type.getCallSignatures().length) return !variable.reads.length;
    // To dispose what is made around another's resource, or a promise of one, may end that too.
    return (
      !isCall(unwrap(argument)) &&
      (types.mayBeResource(argument) || checker.getAwaitedType(type) !== type)
    );
  };
  const lifetimes = new Lifetimes(project);
  const returnsEarly = ({ pos, expression }: TS.ReturnStatement): boolean =>
    pos >= statement.end &&
    !!expression &&
    homeOf(expression) === variable.home &&
    lifetimes.isFloating(unwrap(expression));
  if (given.some(isRisky) || !lifetimes.staysInside(variable.name)) return undefined;
  if (findAll(statement.parent, ts.isReturnStatement).some(returnsEarly)) return undefined;

  // A file's top level may await only with some settings. One that does it already has them.
  const canAwait = ts.isSourceFile(variable.home)
    ? ts.isAwaitExpression(carrier)
    : isAsync(variable.home);
  const disposers = types.disposersOf(checker.getTypeAtLocation(variable.name));
  if (disposers?.async && canAwait) return { keyword: "await using", statement };
  return disposers?.sync ? { keyword: "using", statement } : undefined;
};
