// Finds the code that a call runs.
import type TS from "typescript";
import { unionPartsOf } from "./is-it-disposable.js";
import { type Call, findAll, unwrap } from "./syntax.js";
import { ts } from "./typescript.js";

/**
 * The methods of a program's classes and object literals, by name. They are gathered once, if asked
 * for.
 */
const indexes = new WeakMap<TS.Program, Map<string, TS.MethodDeclaration[]>>();

const hasBody = (node: TS.Node | undefined): node is TS.FunctionLikeDeclaration =>
  !!node && ts.isFunctionLike(node) && "body" in node && !!node.body;

/** What a type is or promises, with unions and intersections taken apart. */
const constituentsOf = (type: TS.Type): TS.Type[] => {
  if (type.isUnionOrIntersection()) return type.types.flatMap(constituentsOf);
  const name = (type.aliasSymbol ?? type.getSymbol())?.name ?? "";
  if (!/^(Awaited|NonNullable|Promise|PromiseLike)$/.test(name)) return [type];
  const inner = type.aliasTypeArguments ?? (type as TS.TypeReference).typeArguments ?? [];
  return inner.flatMap(constituentsOf);
};

export class Callees {
  readonly #program: TS.Program;
  readonly #checker: TS.TypeChecker;

  constructor(program: TS.Program) {
    this.#program = program;
    this.#checker = program.getTypeChecker();
  }

  declarationOf(call: Call): TS.SignatureDeclaration | undefined {
    return this.#checker.getResolvedSignature(call)?.getDeclaration();
  }

  /** What the callee is declared to give or promise, before its type parameters are filled in. */
  declaredResultsOf(call: Call): TS.Type[] {
    const declaration = this.declarationOf(call);
    const signature = declaration && this.#checker.getSignatureFromDeclaration(declaration);
    return signature ? constituentsOf(signature.getReturnType()) : [];
  }

  /**
   * The callee's body. For an abstract method, those in the project that implement it, because they
   * alone show that its result is new.
   */
  bodiesOf(call: Call): TS.FunctionLikeDeclaration[] {
    const declaration = this.declarationOf(call);
    if (hasBody(declaration)) return [declaration];
    const own = this.bodiesOfValue(call.expression);
    return own.length || !declaration ? own : this.#implementationsOf(declaration);
  }

  /** Where the name in an expression is declared, behind any import. */
  declarationsOfValue(value: TS.Expression): TS.Declaration[] {
    let symbol = this.#checker.getSymbolAtLocation(unwrap(value));
    if (symbol && symbol.flags & ts.SymbolFlags.Alias)
      symbol = this.#checker.getAliasedSymbol(symbol);
    return symbol?.declarations ?? [];
  }

  /** The bodies that an expression names, behind overloads or a variable's type. */
  bodiesOfValue(value: TS.Expression): TS.FunctionLikeDeclaration[] {
    const node = unwrap(value);
    if (hasBody(node)) return [node];
    return this.declarationsOfValue(node)
      .map((each): TS.Node | undefined => {
        const isFixed = ts.isVariableDeclaration(each) || ts.isPropertyDeclaration(each);
        return isFixed ? each.initializer && unwrap(each.initializer) : each;
      })
      .filter(hasBody)
      .filter((each) => !ts.isAccessor(each));
  }

  #implementationsOf(declaration: TS.SignatureDeclaration): TS.FunctionLikeDeclaration[] {
    const isMethod = ts.isMethodDeclaration(declaration) || ts.isMethodSignature(declaration);
    if (!isMethod || declaration.getSourceFile().isDeclarationFile) return [];
    const name = declaration.name.getText();
    return (this.#index().get(name) ?? []).filter(({ parent }) => {
      if (!ts.isObjectLiteralExpression(parent))
        return this.#derivesFrom(parent, declaration.parent);
      const expected = this.#checker.getContextualType(parent);
      return (expected ? unionPartsOf(expected) : []).some((type) =>
        type.getProperty(name)?.declarations?.includes(declaration),
      );
    });
  }

  #derivesFrom(node: TS.Node, base: TS.Node): boolean {
    if (!ts.isClassLike(node) && !ts.isInterfaceDeclaration(node)) return false;
    return [...(node.heritageClauses ?? [])]
      .flatMap(({ types }) => [...types])
      .flatMap((each) => this.#checker.getTypeAtLocation(each).getSymbol()?.declarations ?? [])
      .some((each) => each === base || (each !== node && this.#derivesFrom(each, base)));
  }

  #index(): Map<string, TS.MethodDeclaration[]> {
    const known = indexes.get(this.#program);
    if (known) return known;
    const index = new Map<string, TS.MethodDeclaration[]>();
    const files = this.#program.getSourceFiles().filter((file) => !file.isDeclarationFile);
    for (const method of files.flatMap((file) => findAll(file, ts.isMethodDeclaration))) {
      // An empty one is a test's stub, and says nothing of the real one.
      if (!method.body?.statements.length) continue;
      const name = method.name.getText();
      index.set(name, [...(index.get(name) ?? []), method]);
    }
    indexes.set(this.#program, index);
    return index;
  }
}
