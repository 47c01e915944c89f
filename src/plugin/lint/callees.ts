import type TS from "typescript";
import { type Call, findAll, isCall, isUsing, unwrap } from "./syntax.js";
import { ts } from "./typescript.js";

/** What the whole program says about its functions. It is gathered once, and only if asked for. */
interface Index {
  readonly methodsByName: Map<string, TS.MethodDeclaration[]>;
  readonly calledUnderUsing: Set<TS.Node | undefined>;
}

const indexes = new WeakMap<TS.Program, Index>();

const hasBody = (node: TS.Node | undefined): node is TS.FunctionLikeDeclaration =>
  !!node && ts.isFunctionLike(node) && "body" in node && !!node.body;

/** Finds the code that a call runs. */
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

  /** The callee's body. For an abstract method, those of the project's classes that implement it. */
  bodiesOf(call: Call): TS.FunctionLikeDeclaration[] {
    const declaration = this.declarationOf(call);
    if (hasBody(declaration)) return [declaration];
    const own = this.bodiesOfValue(call.expression);
    return own.length || !declaration ? own : this.#implementationsOf(declaration);
  }

  /** The bodies that an expression names, behind overloads or a variable's type. */
  bodiesOfValue(value: TS.Expression): TS.FunctionLikeDeclaration[] {
    const node = unwrap(value);
    if (hasBody(node)) return [node];
    let symbol = this.#checker.getSymbolAtLocation(node);
    if (symbol && symbol.flags & ts.SymbolFlags.Alias)
      symbol = this.#checker.getAliasedSymbol(symbol);
    return (symbol?.declarations ?? [])
      .map((each): TS.Node | undefined => {
        const isFixed = ts.isVariableDeclaration(each) || ts.isPropertyDeclaration(each);
        return isFixed ? each.initializer && unwrap(each.initializer) : each;
      })
      .filter(hasBody)
      .filter((each) => !ts.isAccessor(each));
  }

  /** Whether the project puts this callee's result under `using` somewhere. */
  isUsedWithUsing(declaration: TS.SignatureDeclaration): boolean {
    return this.#index().calledUnderUsing.has(declaration);
  }

  #implementationsOf(declaration: TS.SignatureDeclaration): TS.FunctionLikeDeclaration[] {
    const isMethod = ts.isMethodDeclaration(declaration) || ts.isMethodSignature(declaration);
    if (!isMethod || declaration.getSourceFile().isDeclarationFile) return [];
    const methods = this.#index().methodsByName.get(declaration.name.getText()) ?? [];
    return methods.filter(({ parent }) => this.#derivesFrom(parent, declaration.parent));
  }

  #derivesFrom(node: TS.Node, base: TS.Node): boolean {
    if (!ts.isClassLike(node) && !ts.isInterfaceDeclaration(node)) return false;
    return [...(node.heritageClauses ?? [])]
      .flatMap(({ types }) => [...types])
      .flatMap((each) => this.#checker.getTypeAtLocation(each).getSymbol()?.declarations ?? [])
      .some((each) => each === base || (each !== node && this.#derivesFrom(each, base)));
  }

  #index(): Index {
    const known = indexes.get(this.#program);
    if (known) return known;
    const index: Index = { methodsByName: new Map(), calledUnderUsing: new Set() };
    for (const file of this.#program.getSourceFiles()) {
      if (file.isDeclarationFile) continue;
      const members = file.statements
        .filter(ts.isClassDeclaration)
        .flatMap((each) => [...each.members]);
      for (const method of members.filter(ts.isMethodDeclaration).filter(hasBody)) {
        const name = method.name.getText();
        index.methodsByName.set(name, [...(index.methodsByName.get(name) ?? []), method]);
      }
      if (!/\busing \w+ =/.test(file.text)) continue;
      for (const { initializer } of findAll(file, ts.isVariableDeclaration).filter(isUsing)) {
        const value = initializer && unwrap(initializer);
        if (value && isCall(value)) index.calledUnderUsing.add(this.declarationOf(value));
      }
    }
    indexes.set(this.#program, index);
    return index;
  }
}
