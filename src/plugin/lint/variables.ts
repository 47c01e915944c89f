// Finds the variable behind a name, with all its references.
import type TS from "typescript";
import { findAll, homeOf, isAssignment } from "./syntax.js";
import { ts } from "./typescript.js";

const symbolOf = (checker: TS.TypeChecker, name: TS.Identifier): TS.Symbol | undefined =>
  ts.isShorthandPropertyAssignment(name.parent)
    ? checker.getShorthandAssignmentValueSymbol(name.parent)
    : ts.isExportSpecifier(name.parent)
      ? checker.getExportSpecifierLocalTargetSymbol(name.parent)
      : checker.getSymbolAtLocation(name);

/** A variable or a parameter, with all its references. */
export class Variable {
  readonly name: TS.Identifier;
  readonly declaration: TS.Node;
  /** The function or file that declares it. */
  readonly home: TS.Node;
  readonly reads: TS.Identifier[] = [];
  /** The values that it is given after its declaration. */
  readonly assigned: TS.Expression[] = [];

  constructor(checker: TS.TypeChecker, name: TS.Identifier) {
    this.name = name;
    this.declaration = name.parent;
    this.home = homeOf(this.declaration);
    const symbol = symbolOf(checker, name);
    for (const each of findAll(this.home, ts.isIdentifier)) {
      if (each === name || each.text !== name.text || symbolOf(checker, each) !== symbol) continue;
      const { parent } = each;
      if (isAssignment(parent) && parent.left === each) this.assigned.push(parent.right);
      else this.reads.push(each);
    }
  }

  /** Whether another module may use it. */
  get isExported(): boolean {
    if (!ts.isSourceFile(this.home)) return false;
    const flags = ts.getCombinedModifierFlags(this.declaration as TS.Declaration);
    return !!(flags & ts.ModifierFlags.Export);
  }
}

const variables = new WeakMap<TS.Symbol, Variable | undefined>();

/** The variable that a name declares or refers to. None for an import, a function or a global. */
export const variableOf = (checker: TS.TypeChecker, node: TS.Node): Variable | undefined => {
  const symbol = ts.isIdentifier(node) ? symbolOf(checker, node) : undefined;
  if (!symbol || variables.has(symbol)) return symbol && variables.get(symbol);
  const declaration = symbol.valueDeclaration;
  const isVariable =
    declaration &&
    (ts.isVariableDeclaration(declaration) ||
      ts.isParameter(declaration) ||
      ts.isBindingElement(declaration)) &&
    !declaration.getSourceFile().isDeclarationFile;
  const variable =
    isVariable && declaration.name && ts.isIdentifier(declaration.name)
      ? new Variable(checker, declaration.name)
      : undefined;
  variables.set(symbol, variable);
  return variable;
};
