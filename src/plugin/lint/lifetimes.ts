// Whether anything made from a resource may be used after its scope, where `using` would have ended it.
import type TS from "typescript";
import { isPrimitive } from "./disposable-types.js";
import type { Fates } from "./fates.js";
import { MOVES } from "./names.js";
import { knownApiOf } from "./packages.js";
import type { Project } from "./project.js";
import {
  type Call,
  callOf,
  homeOf,
  isAccess,
  isAsync,
  isAwaited,
  isCall,
  isOnlyLookedAt,
  isPassedUp,
  memberName,
  namesIn,
} from "./syntax.js";
import { ts } from "./typescript.js";
import { type Variable, variableOf } from "./variables.js";

export class Lifetimes {
  readonly #project: Project;
  readonly #fates: Fates;
  readonly #seen = new Set<Variable>();

  constructor(project: Project, fates: Fates) {
    this.#project = project;
    this.#fates = fates;
  }

  mayOutlive(variable: Variable): boolean {
    if (this.#seen.has(variable)) return false;
    this.#seen.add(variable);
    return (
      variable.isExported ||
      variable.reads.some((read) => this.#escapes(read) || this.#isInLastingClosure(read, variable))
    );
  }

  /** Whether a call starts work that nothing waits for. */
  isFloating(node: TS.Node): boolean {
    const { checker } = this.#project;
    const type = checker.getTypeAtLocation(node);
    return isCall(node) && !isAwaited(node) && checker.getAwaitedType(type) !== type;
  }

  #isInLastingClosure(read: TS.Node, { home }: Variable): boolean {
    for (let around = homeOf(read); around !== home; around = homeOf(around)) {
      const call = around.parent;
      if (!isCall(call) || this.#fates.ofArgument(call, around, "closure").length) return true;
      if (isAsync(around) && !isAwaited(call)) return true;
      if (this.#escapes(call)) return true;
    }
    return false;
  }

  #escapes(node: TS.Node): boolean {
    const { parent } = node;
    const type = this.#project.checker.getTypeAtLocation(node);
    if (this.isFloating(node)) return true;
    // A result is a copy. But a property, such as a path or a port, may be of use only while the resource lasts.
    const isAddress =
      isAccess(node) && !!(type.flags & (ts.TypeFlags.String | ts.TypeFlags.Number));
    if (isPrimitive(type) && !isAddress) return false;
    if (isPassedUp(node) || ts.isAwaitExpression(parent)) return this.#escapes(parent);
    // What is moved out is no longer the resource's.
    if (isAccess(parent) && callOf(parent) && MOVES.test(memberName(parent))) return false;
    if (isAccess(parent))
      return parent.expression === node && this.#escapes(callOf(parent) ?? parent);
    if (isCall(parent)) {
      const isKept = !isAddress && parent.expression !== node && this.#mayKeep(parent, node);
      return isKept || this.#escapes(parent);
    }
    if (ts.isVariableDeclaration(parent)) return this.#bindingEscapes(parent.name);
    if (ts.isForOfStatement(parent) && ts.isVariableDeclarationList(parent.initializer)) {
      return this.#bindingEscapes(parent.initializer.declarations[0].name);
    }
    if (ts.isArrayLiteralExpression(parent)) return this.#escapesIn(parent, isAddress);
    if (ts.isTemplateSpan(parent)) return isAddress && this.#escapesIn(parent.parent, true);
    return !isOnlyLookedAt(node);
  }

  #mayKeep(call: Call, argument: TS.Node): boolean {
    const { callees, types } = this.#project;
    if (this.#fates.ofArgument(call, argument, "resource").length) return true;
    // A callee that cannot be read may keep what is made from the resource, such as a database of a client.
    const isUnread = !callees.bodiesOf(call).length && !knownApiOf(callees.declarationOf(call));
    return isUnread && !types.mayBeResource(argument);
  }

  /** For an array or a text that has the value in it. */
  #escapesIn(holder: TS.Node, isAddress: boolean): boolean {
    return isAddress && isCall(holder.parent) ? this.#escapes(holder.parent) : true;
  }

  #bindingEscapes(name: TS.BindingName): boolean {
    return namesIn(name).some((each) => {
      const variable = variableOf(this.#project.checker, each);
      return !variable || this.mayOutlive(variable);
    });
  }
}
