// Follows a resource through its function, and into the functions that it is passed to.
import type TS from "typescript";
import { isPrimitive } from "./is-it-disposable.js";
import * as syntax from "./syntax.js";
import type { TypeInfo } from "./type-info.js";
import { ts } from "./typescript.js";
import { type Variable, variableOf } from "./variables.js";
import * as method from "./what-a-method-does.js";
import { ENDS, LISTENS, MOVES, RUNS_LATER, TAKES } from "./what-a-name-says.js";
import { isOfLanguage, knownApiOf } from "./which-package.js";

/**
 * What takes a resource off its function's hands. A resource without a fate is only used, and
 * leaks.
 */
export type Fate = "ended" | "returned" | "kept";

/**
 * What an expression is to the resource.
 * - `part`: an object that comes out of it, such as a property. A part that is handed on may need
 *   the resource to stay open.
 * - `holder`: an object, an array or a function that has it.
 */
type Role = "resource" | "part" | "holder";

export class Fates {
  readonly #info: TypeInfo;
  readonly #known = new Map<Variable, Partial<Record<Role, Fate[]>>>();

  constructor(info: TypeInfo) {
    this.#info = info;
  }

  ofExpression(node: TS.Node, role: Role = "resource"): Fate[] {
    const { parent } = node;
    if (syntax.isPassedUp(node)) return this.ofExpression(parent, role);
    if (ts.isAwaitExpression(parent)) {
      // A promise may itself be the resource, and give something else.
      const isCarried = role !== "resource" || this.#info.types.mayBeResource(parent);
      return isCarried ? this.ofExpression(parent, role) : [];
    }
    if (ts.isVariableDeclaration(parent)) {
      return syntax.isUsing(parent) ? ["ended"] : this.#ofBinding(parent.name, role);
    }
    if (syntax.isAssignment(parent)) {
      const variable = variableOf(this.#info.checker, parent.left);
      if (variable?.home !== syntax.homeOf(parent)) return ["kept"];
      return [...this.ofVariable(variable, role), ...this.ofExpression(parent, role)];
    }
    if (syntax.isAccess(parent) && parent.expression === node) return this.#ofMember(parent, role);
    if (syntax.isAccess(parent) || syntax.callOf(node)) return [];
    if (syntax.isCall(parent)) return role === "part" ? [] : this.#ofArgument(parent, node, role);
    if (ts.isReturnStatement(parent) || ts.isArrowFunction(parent)) return ["returned"];
    const literal = ts.isObjectLiteralExpression(parent.parent) && !ts.isSpreadAssignment(parent);
    if (literal || ts.isArrayLiteralExpression(parent)) {
      return this.ofExpression(literal ? parent.parent : parent, role === "part" ? role : "holder");
    }
    if (ts.isForOfStatement(parent)) {
      // A directory, a reader or a cursor closes itself when `for await` has done with it.
      if (role !== "holder") return role === "resource" && parent.awaitModifier ? ["kept"] : [];
      const [item] = syntax.findAll(parent.initializer, ts.isVariableDeclaration);
      if (!item || syntax.isUsing(item)) return ["kept"];
      return this.#ofBinding(item.name, this.#roleOf(item, role) ?? role);
    }
    return syntax.isOnlyLookedAt(node) ? [] : ["kept"];
  }

  ofVariable(variable: Variable, role: Role = "resource"): Fate[] {
    if (variable.isExported) return ["kept"];
    const known = this.#known.get(variable) ?? {};
    this.#known.set(variable, known);
    if (!known[role]) {
      // A cycle finds this.
      known[role] = ["kept"];
      const fates = variable.reads.flatMap((read) => this.ofRead(read, variable, role));
      known[role] = [...new Set(fates)];
    }
    return known[role];
  }

  /** The fates of one reference. Inside a closure, the resource goes where the closure goes. */
  ofRead(read: TS.Identifier, { home }: Variable, role: Role = "resource"): Fate[] {
    const fates = this.ofExpression(read, role);
    if (syntax.homeOf(read) === home) return fates;
    // What a module's functions use is meant to last.
    if (ts.isSourceFile(home)) return ["kept"];
    if (fates.length) return fates.map((fate) => (fate === "returned" ? "kept" : fate));
    let closure = syntax.homeOf(read);
    while (syntax.homeOf(closure) !== home) closure = syntax.homeOf(closure);
    const isValue = ts.isArrowFunction(closure) || ts.isFunctionExpression(closure);
    return !isValue || this.ofExpression(closure, "holder").length ? ["kept"] : [];
  }

  /**
   * An argument is only lent, unless there is evidence that the callee takes it. Most callees only
   * use it, so to trust them would hide leaks.
   */
  #ofArgument(call: syntax.Call, argument: TS.Node, role: Role): Fate[] {
    const { checker, callees, types } = this.#info;
    const name = syntax.nameOf(call);
    const ofResult = (): Fate[] => {
      if (isPrimitive(types.resourceTypeAt(call))) return [];
      return this.ofExpression(call, types.mayBeResource(call) ? "resource" : "holder");
    };
    if (call.expression.kind === ts.SyntaxKind.SuperKeyword) return ["kept"];
    if (ts.isNewExpression(call)) return name === "Promise" ? [] : ofResult();
    if (knownApiOf(callees.declarationOf(call))?.takes?.includes(name)) return ["kept"];
    const isCallback = ts.isFunctionLike(argument);
    if (isCallback && (LISTENS.test(name) || RUNS_LATER.test(name))) return ["kept"];
    const index = call.arguments.indexOf(argument as TS.Expression);
    const bodies = callees.bodiesOf(call);
    if (bodies.length) {
      // A method of another resource may store it while it works, as an encoder does with a frame.
      const receiver = syntax.receiverOf(call);
      const isWorker = receiver && !syntax.isThis(receiver) && types.mayBeResource(receiver);
      const isLent = isWorker && role === "resource" && !TAKES.test(name);
      return bodies
        .flatMap((body) => this.#ofParameter(body, index, role))
        .filter((fate) => !(isLent && fate === "kept"))
        .flatMap((fate) => (fate === "returned" ? ofResult() : fate));
    }
    // A callback is a way to return a value, unless it is awaited, as in `withFile`.
    const callee = checker.getSymbolAtLocation(call.expression)?.valueDeclaration;
    const isGiven = !!callee && (ts.isParameter(callee) || ts.isPropertyDeclaration(callee));
    if (isGiven && !syntax.isAwaited(call)) return ["kept"];
    if ((TAKES.test(name) && !(isGiven && name === "use")) || LISTENS.test(name)) return ["kept"];
    // What has been awaited is the result of the work, and not a wrapper.
    return (syntax.isAwaited(call) || isCallback) && !types.mayBeResource(call) ? [] : ofResult();
  }

  #ofParameter({ parameters }: TS.FunctionLikeDeclaration, index: number, role: Role): Fate[] {
    const listed = parameters.filter(({ name }) => name.getText() !== "this");
    const parameter = listed.find(({ dotDotDotToken }, at) => at === index || dotDotDotToken);
    if (!parameter) return [];
    return this.#ofBinding(parameter.name, parameter.dotDotDotToken ? "holder" : role);
  }

  #ofBinding(name: TS.BindingName, role: Role): Fate[] {
    const { checker } = this.#info;
    if (ts.isIdentifier(name)) {
      const variable = variableOf(checker, name);
      return variable ? this.ofVariable(variable, role) : ["kept"];
    }
    return [...name.elements].filter(ts.isBindingElement).flatMap((each) => {
      const key = each.propertyName ?? each.name;
      const mayTakeDisposer = each.dotDotDotToken || ts.isComputedPropertyName(key);
      if (mayTakeDisposer || ENDS.test(key.getText())) return ["kept"];
      const inner = this.#roleOf(each.name, role);
      return inner ? this.#ofBinding(each.name, inner) : [];
    });
  }

  /** The role of a property of something. A primitive has none. */
  #roleOf(property: TS.Node, outer: Role): Role | undefined {
    const type = this.#info.checker.getTypeAtLocation(property);
    if (isPrimitive(type)) return undefined;
    if (this.#info.types.mayBeResource(property)) return "resource";
    return outer === "holder" || type.getCallSignatures().length ? "holder" : "part";
  }

  #ofMember(member: syntax.Access, role: Role): Fate[] {
    const info = this.#info;
    if (method.endsItsObject(info, member)) return ["ended"];
    const [name, call] = [syntax.memberName(member), syntax.callOf(member)];
    if (!call) {
      const inner = this.#roleOf(member, role);
      return inner ? this.ofExpression(member, inner) : [];
    }
    // An array or a promise passes its content to a callback, which we do not follow.
    if (role === "holder") return isOfLanguage(info.callees.declarationOf(call)) ? ["kept"] : [];
    if (role === "resource") {
      const isPassedOn = MOVES.test(name) || /^(then|catch|finally)$/.test(name);
      if (isPassedOn || method.isSelfEnding(info, member)) return ["kept"];
      if (info.callees.bodiesOfValue(member).some(method.registersItself)) return ["kept"];
    }
    // Such as `asElement()`, which may give the same resource under another type.
    const isView = /^as[A-Z]/.test(name) && info.types.mayBeResource(call);
    if (isView || method.returnsItsReceiver(info, call)) return this.ofExpression(call, role);
    return method.givesHandle(info, call) ? this.ofExpression(call, "part") : [];
  }
}
