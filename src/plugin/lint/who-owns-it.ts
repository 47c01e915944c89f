// Whether an expression gives its function a resource of its own. In doubt, it does not.
import type TS from "typescript";
import { Habits } from "./how-is-it-usually-declared.js";
import * as syntax from "./syntax.js";
import type { TypeInfo } from "./type-info.js";
import { ts } from "./typescript.js";
import { type Variable, variableOf } from "./variables.js";
import { isSelfEnding, returnsItsReceiver } from "./what-a-method-does.js";
import { ACQUIRES, ENDS, LISTENS, LOOKS_UP, MOVES } from "./what-a-name-says.js";
import { type Fate, Fates } from "./what-becomes-of-it.js";
import { knownApiOf } from "./which-package.js";
import { type Origin, Origins } from "./who-made-it.js";

/** A resource that its function must dispose or hand on. */
export interface Owned {
  /** The outermost expression that has its value. */
  readonly carrier: TS.Node;
  readonly type: TS.Type;
  /** The variable that it is put in, unless it is dropped. */
  readonly variable?: Variable;
  readonly fates: Fate[];
  /** The call of its factory, if only the file's habit says that the result is owned. */
  readonly habit?: syntax.Call;
}

/** The name that an element gets in `const [a, b] = await Promise.all([open(), open()])`. */
const nameFromAll = (element: TS.Node): TS.Node | undefined => {
  const [list, call] = [element.parent, element.parent.parent];
  if (!ts.isArrayLiteralExpression(list) || !syntax.isCall(call)) return undefined;
  const pattern = ts.isVariableDeclaration(call.parent.parent) && call.parent.parent.name;
  if (call.expression.getText() !== "Promise.all" || !pattern) return undefined;
  if (!ts.isArrayBindingPattern(pattern) || list.elements.some(ts.isSpreadElement))
    return undefined;
  const binding = pattern.elements[list.elements.indexOf(element as TS.Expression)];
  return binding && "name" in binding && !binding.dotDotDotToken ? binding.name : undefined;
};

export class Ownership {
  readonly fates: Fates;
  readonly #info: TypeInfo;
  readonly #origins: Origins;
  readonly #habits: Habits;

  constructor(info: TypeInfo) {
    this.#info = info;
    this.fates = new Fates(info);
    this.#origins = new Origins(info, this.fates);
    this.#habits = new Habits(info);
  }

  /** For a call, a `new`, a literal, or a guard's value. */
  of(node: TS.Expression): Owned | undefined {
    const carrier = this.#carrierOf(node);
    return this.#byOrigin(node, carrier) ?? this.#byHabit(node, carrier);
  }

  #byOrigin(node: TS.Expression, carrier: TS.Expression): Owned | undefined {
    const { checker, types } = this.#info;
    const { parent } = carrier;
    const isDeclared = ts.isVariableDeclaration(parent) && !syntax.isUsing(parent);
    const assignee = syntax.isAssignment(parent) ? parent.left : nameFromAll(carrier);
    const target = isDeclared ? parent.name : assignee;
    // Anywhere else it is handed on as it is made.
    if (!target && !ts.isExpressionStatement(parent) && !syntax.isAccess(parent)) return undefined;
    const type = types.resourceTypeAt(node);
    if (!types.isChecked(type)) return undefined;
    if (syntax.isCall(node) && returnsItsReceiver(this.#info, node)) return undefined;

    const variable = target && variableOf(checker, target);
    const isFromAll = !!variable && ts.isArrayLiteralExpression(parent);
    // The value may also be borrowed, as in `given ?? connect()`, or by another assignment.
    const whole =
      variable && !isFromAll ? this.#origins.ofValuesOf(variable) : this.#origins.of(carrier);
    const origin = whole === "borrowed" ? whole : this.#origins.of(node);
    const isNew = origin === "built" || origin === "made";
    const isUnread = isDeclared && !!variable && !variable.reads.length;
    if (!isNew && !(isUnread && this.#isGuardOf(node, variable, origin))) return undefined;
    if (!isUnread && origin !== "built" && this.#endsWithItsMaker(node)) return undefined;
    if (variable && this.#isListenedTo(variable)) return undefined;
    if (!target && this.#isMeantToLast(node, carrier)) return undefined;
    const fates = isFromAll ? this.fates.ofVariable(variable) : this.fates.ofExpression(carrier);
    return { carrier, type, variable, fates };
  }

  /** A `const` without a fate, whose factory the rest of its file calls under `using`. */
  #byHabit(node: TS.Expression, carrier: TS.Expression): Owned | undefined {
    const { checker, types, callees } = this.#info;
    const { parent } = carrier;
    if (!syntax.isConst(parent) || syntax.unwrap(carrier) !== node) return undefined;
    const type = checker.getTypeAtLocation(carrier);
    if (!types.keywordFor(type) || types.isTurnedOff(type)) return undefined;
    const habit = this.#habits.brokenBy(parent);
    const variable = habit && variableOf(checker, parent.name);
    if (!variable || this.fates.ofVariable(variable).length) return undefined;
    if (this.#isListenedTo(variable)) return undefined;
    const endsAll = knownApiOf(callees.declarationOf(habit))?.endsAll;
    if (endsAll && node.getSourceFile().text.includes(endsAll)) return undefined;
    // A wrapper around the factory's call may keep the result.
    const role = types.mayBeResource(habit) ? "resource" : "holder";
    if (this.fates.ofExpression(habit, role).length) return undefined;
    return { carrier, type, variable, fates: [], habit };
  }

  #carrierOf(node: TS.Expression): TS.Expression {
    const parent = node.parent as TS.Expression;
    if (syntax.isPassedUp(node) || ts.isAwaitExpression(parent)) return this.#carrierOf(parent);
    if (!syntax.isAccess(parent) || parent.expression !== node) return node;
    const call = syntax.callOf(parent);
    // A chained method passes the value on, unless it ends the value or makes it last.
    const settles = ENDS.test(syntax.memberName(parent)) || isSelfEnding(this.#info, parent);
    return call && !settles && returnsItsReceiver(this.#info, call) ? this.#carrierOf(call) : node;
  }

  /**
   * A variable that nothing reads is there for its disposal. A name such as `_lock` says so twice.
   * Many locks and guards are found in no other way.
   */
  #isGuardOf(node: TS.Expression, { name }: Variable, origin: Origin): boolean {
    if (!syntax.isCall(node)) return name.text.startsWith("_");
    if (LOOKS_UP.test(syntax.nameOf(node)) || this.#origins.isRpcData(node)) return false;
    const { callees, types } = this.#info;
    const isPassedThrough = node.arguments?.some((each) => types.mayBeResource(each));
    if (isPassedThrough || knownApiOf(callees.declarationOf(node))?.lendsTheRest) return false;
    return origin === "unknown" || name.text.startsWith("_");
  }

  /**
   * Whether a function adds listeners and then waits for nothing. Under `using`, they would hear
   * nothing.
   */
  #isListenedTo({ reads, home }: Variable): boolean {
    const members = reads.map(({ parent }) => parent).filter(syntax.isAccess);
    const last = members.filter((each) => LISTENS.test(syntax.memberName(each))).pop();
    const waits = last ? syntax.findAll(home, ts.isAwaitExpression) : [];
    return !!last && !waits.some((each) => each.pos > last.pos && syntax.homeOf(each) === home);
  }

  /**
   * Whether a result that has no name ends with a signal that the call got, or with another
   * resource.
   */
  #isMeantToLast(node: TS.Expression, { parent }: TS.Node): boolean {
    const { types } = this.#info;
    // Another resource that is built on it may own it.
    const built = syntax.isAccess(parent) && syntax.callOf(parent);
    if (built && types.mayBeResource(built)) return true;
    if (!ts.isCallExpression(node)) return false;
    const options = node.arguments.filter(ts.isObjectLiteralExpression);
    if (options.some((each) => each.properties.some(({ name }) => name?.getText() === "signal")))
      return true;
    const [name, receiver] = [syntax.nameOf(node), syntax.receiverOf(node)];
    const isDropped = ts.isExpressionStatement(parent);
    // To drop what is moved out of a stack is to call off its cleanup.
    if (receiver && isDropped && MOVES.test(name)) return this.#isEnded(receiver);
    // A subscription that is dropped lasts as long as its source.
    return !!receiver && (isDropped || types.mayBeResource(receiver)) && !ACQUIRES.test(name);
  }

  /**
   * Whether a method gives a child of its object, such as a browser's page, and something ends that
   * object. Code seldom closes such a child by itself, and need not.
   */
  #endsWithItsMaker(node: TS.Expression): boolean {
    const { checker, types, callees } = this.#info;
    const receiver = ts.isCallExpression(node) && syntax.receiverOf(node);
    if (!receiver || MOVES.test(syntax.nameOf(node))) return false;
    // Where only its name says that this is a new child, a parameter's owner is trusted to end it.
    const isUnknown = !callees.bodiesOf(node).length && !knownApiOf(callees.declarationOf(node));
    const isChild = isUnknown && /^(new|create|open)/.test(syntax.nameOf(node));
    const given = types.mayBeResource(receiver) && variableOf(checker, receiver)?.declaration;
    return (isChild && !!given && ts.isParameter(given)) || this.#isEnded(receiver);
  }

  /**
   * Whether a value is under `using`, is closed or is a test's fixture. Or whether it is made from
   * one that is.
   */
  #isEnded(expression: TS.Expression): boolean {
    const node = syntax.unwrap(expression);
    const isResource = this.#info.types.mayBeResource(node);
    if (syntax.isCall(node)) {
      const sources = [syntax.receiverOf(node), ...((!isResource && node.arguments) || [])];
      return sources.some((each) => each && this.#isEnded(each));
    }
    const variable = variableOf(this.#info.checker, node);
    // A variable that is used in its own value would lead back here.
    if (!variable || variable.declaration.end > node.pos) return false;
    const { declaration: own } = variable;
    if (ts.isBindingElement(own)) return isResource && ts.isParameter(own.parent.parent);
    if (!ts.isVariableDeclaration(own)) return false;
    const fates = isResource ? this.fates.ofVariable(variable) : [];
    if (syntax.isUsing(own) || fates.some((fate) => fate !== "returned")) return true;
    return !!own.initializer && this.#isEnded(own.initializer);
  }
}
