import type TS from "typescript";
import { type Fate, Fates } from "./fates.js";
import { isSelfEnding, returnsItsReceiver } from "./members.js";
import { ACQUIRES, ENDS, LISTENS, LOOKS_UP, MOVES } from "./names.js";
import { type Origin, Origins } from "./origins.js";
import { knownApiOf } from "./packages.js";
import type { Project } from "./project.js";
import {
  calleeName,
  callOf,
  findAll,
  homeOf,
  isAccess,
  isAssignment,
  isCall,
  isPassedUp,
  isUsing,
  memberName,
  receiverOf,
  unwrap,
} from "./syntax.js";
import { ts } from "./typescript.js";
import { type Variable, variableOf } from "./variables.js";

/** A resource that its function must dispose or hand on. */
export interface Owned {
  /** The outermost expression that has its value. */
  readonly carrier: TS.Node;
  readonly type: TS.Type;
  readonly origin: Origin;
  /** The variable that it is put in, unless it is dropped. */
  readonly variable?: Variable;
  readonly fates: Fate[];
}

/** The name that an element gets in `const [a, b] = await Promise.all([open(), open()])`. */
const nameFromAll = (element: TS.Node): TS.Node | undefined => {
  const list = element.parent;
  if (!ts.isArrayLiteralExpression(list) || list.elements.some(ts.isSpreadElement))
    return undefined;
  const call = list.parent;
  if (!isCall(call) || call.expression.getText() !== "Promise.all") return undefined;
  const declaration = call.parent.parent;
  if (!ts.isVariableDeclaration(declaration) || !ts.isArrayBindingPattern(declaration.name))
    return undefined;
  const binding = declaration.name.elements[list.elements.indexOf(element as TS.Expression)];
  return binding && ts.isBindingElement(binding) && !binding.dotDotDotToken
    ? binding.name
    : undefined;
};

/** Decides which expressions give their function a resource of its own. In doubt, none does. */
export class Ownership {
  readonly fates: Fates;
  readonly #project: Project;
  readonly #origins: Origins;

  constructor(project: Project) {
    this.#project = project;
    this.fates = new Fates(project);
    this.#origins = new Origins(project, this.fates);
  }

  /** For a call, a `new`, a literal, or a guard's value. */
  of(node: TS.Expression): Owned | undefined {
    const { checker, types } = this.#project;
    const carrier = this.#carrierOf(node);
    const { parent } = carrier;
    const isDeclared = ts.isVariableDeclaration(parent) && !isUsing(parent);
    const target = isDeclared
      ? parent.name
      : isAssignment(parent)
        ? parent.left
        : nameFromAll(carrier);
    // Anywhere else it is handed on as it is made.
    if (!target && !ts.isExpressionStatement(parent) && !isAccess(parent)) return undefined;
    const type = types.resourceTypeAt(node);
    if (!types.isChecked(type) || (isCall(node) && returnsItsReceiver(this.#project, node)))
      return undefined;

    const variable = target && variableOf(checker, target);
    const isFromAll = !!variable && ts.isArrayLiteralExpression(parent);
    const origin = this.#originOf(node, carrier, isFromAll ? undefined : variable);
    const isGuard = isDeclared && !!variable && !variable.reads.length;
    if (origin !== "made" && !(isGuard && this.#isGuardOf(node, variable, origin)))
      return undefined;
    if (variable && this.#isListenedTo(variable)) return undefined;
    if (!isGuard && this.#endsWithAnother(node, carrier, !!target)) return undefined;
    const fates = isFromAll ? this.fates.ofVariable(variable) : this.fates.ofExpression(carrier);
    return { carrier, type, origin, variable, fates };
  }

  #carrierOf(node: TS.Node): TS.Node {
    const { parent } = node;
    if (isPassedUp(node)) return this.#carrierOf(parent);
    if (ts.isAwaitExpression(parent)) return this.#carrierOf(parent);
    const call = isAccess(parent) && parent.expression === node && callOf(parent);
    const isChained = call && returnsItsReceiver(this.#project, call);
    return isChained && !this.#settles(parent) ? this.#carrierOf(call) : node;
  }

  /** Whether a chained method ends the value, or makes it last. */
  #settles(member: TS.Node): boolean {
    return (
      isAccess(member) && (ENDS.test(memberName(member)) || isSelfEnding(this.#project, member))
    );
  }

  /** The value may also be borrowed, as in `given ?? connect()`, or by another assignment. */
  #originOf(node: TS.Expression, carrier: TS.Node, variable: Variable | undefined): Origin {
    const whole = variable
      ? this.#origins.ofValuesOf(variable)
      : this.#origins.of(carrier as TS.Expression);
    return whole === "borrowed" ? whole : this.#origins.of(node);
  }

  /** A variable that nothing reads is there for its disposal. A name such as `_lock` says so twice. */
  #isGuardOf(node: TS.Expression, { name }: Variable, origin: Origin): boolean {
    if (!isCall(node)) return name.text.startsWith("_");
    if (LOOKS_UP.test(calleeName(node))) return false;
    const { callees, types } = this.#project;
    const isPassedThrough = node.arguments?.some((each) => types.mayBeResource(each));
    if (isPassedThrough || knownApiOf(callees.declarationOf(node))?.lendsTheRest) return false;
    return origin === "unknown" || name.text.startsWith("_");
  }

  /** Whether a function adds listeners and then waits for nothing. Under `using`, they would hear nothing. */
  #isListenedTo({ reads, home }: Variable): boolean {
    const last = [...reads]
      .reverse()
      .find(({ parent }) => isAccess(parent) && callOf(parent) && LISTENS.test(memberName(parent)));
    if (!last) return false;
    return !findAll(home, ts.isAwaitExpression).some(
      (each) => each.pos > last.pos && homeOf(each) === home,
    );
  }

  /** Whether the result ends with a signal that the call got, or with the resource that made it. */
  #endsWithAnother(node: TS.Expression, carrier: TS.Node, isNamed: boolean): boolean {
    const { checker, types, callees } = this.#project;
    // With no name, another resource that is built on it may own it.
    const built = isAccess(carrier.parent) && callOf(carrier.parent);
    if (built && types.mayBeResource(built)) return true;
    if (!ts.isCallExpression(node)) return false;
    const hasSignal = node.arguments.some(
      (each) =>
        ts.isObjectLiteralExpression(each) &&
        each.properties.some(({ name }) => name?.getText() === "signal"),
    );
    if (hasSignal && !isNamed) return true;
    const receiver = receiverOf(node);
    if (!receiver) return false;
    const name = calleeName(node);
    // A subscription that is dropped lasts as long as its source.
    const isDropped = ts.isExpressionStatement(carrier.parent);
    const isResource = types.mayBeResource(receiver);
    if ((isResource ? !isNamed : isDropped) && !ACQUIRES.test(name)) return true;
    // What is moved out of a resource no longer ends with it. To drop that is to call off the cleanup.
    if (MOVES.test(name) && !isDropped) return false;
    // Where only its name says that this is a new child, a parameter's owner is trusted to end it.
    const isChild =
      /^(new|create|open)/.test(name) &&
      !callees.bodiesOf(node).length &&
      !knownApiOf(callees.declarationOf(node));
    const given = variableOf(checker, receiver)?.declaration;
    return (isResource && isChild && !!given && ts.isParameter(given)) || this.#isEnded(receiver);
  }

  /** Whether a value is under `using`, is closed or is a test's fixture. Or whether it is made from one that is. */
  #isEnded(expression: TS.Expression): boolean {
    const { checker, types } = this.#project;
    const node = unwrap(expression);
    if (isCall(node)) {
      const sources = [
        receiverOf(node) ?? [],
        types.mayBeResource(node) ? [] : [...(node.arguments ?? [])],
      ];
      return sources.flat().some((each) => this.#isEnded(each));
    }
    const variable = variableOf(checker, node);
    // A variable that is used in its own value would lead back here.
    if (!variable || variable.declaration.end > node.pos) return false;
    const { declaration } = variable;
    const isResource = types.mayBeResource(node);
    if (ts.isBindingElement(declaration))
      return isResource && ts.isParameter(declaration.parent.parent);
    if (!ts.isVariableDeclaration(declaration)) return false;
    const isSettled = (fate: Fate): boolean => fate === "ended" || fate === "kept";
    if (isUsing(declaration) || (isResource && this.fates.ofVariable(variable).some(isSettled)))
      return true;
    return !!declaration.initializer && this.#isEnded(declaration.initializer);
  }
}
