import type TS from "typescript";
import { isPrimitive, unionPartsOf } from "./disposable-types.js";
import { endsItsObject } from "./endings.js";
import { givesHandle, isSelfEnding, registersItself, returnsItsReceiver } from "./members.js";
import { CALLS_AT_ONCE, ENDS, LISTENS, MOVES, TAKES } from "./names.js";
import type { Project } from "./project.js";
import {
  type Access,
  type Call,
  calleeName,
  callOf,
  homeOf,
  isAccess,
  isAssignment,
  isAwaited,
  isCall,
  isOnlyLookedAt,
  isPassedUp,
  isUsing,
  memberName,
  namesIn,
} from "./syntax.js";
import { ts } from "./typescript.js";
import { type Variable, variableOf } from "./variables.js";

/** What takes a resource off its function's hands. What is in doubt counts as `kept`. */
export type Fate = "ended" | "moved" | "returned" | "kept";

/**
 * What an expression is to the resource.
 * - `part`: an object that is one of its properties.
 * - `container`: an object or an array that has it.
 * - `closure`: a function that uses it.
 */
export type Role = "resource" | "part" | "container" | "closure";

/** Follows a value through its function and into callees. No fate means that it is only used. */
export class Fates {
  readonly #project: Project;
  readonly #known = new Map<Variable, Partial<Record<Role, Fate[]>>>();

  constructor(project: Project) {
    this.#project = project;
  }

  ofExpression(node: TS.Node, role: Role = "resource"): Fate[] {
    const { parent } = node;
    if (isPassedUp(node)) return this.ofExpression(parent, role);
    if (ts.isAwaitExpression(parent)) {
      // A promise may itself be the resource, and give something else.
      const isCarried = role !== "resource" || this.#project.types.mayBeResource(parent);
      return isCarried ? this.ofExpression(parent, role) : [];
    }
    if (ts.isVariableDeclaration(parent)) {
      if (isUsing(parent)) return ["ended"];
      return role === "container" ? ["kept"] : this.#ofBinding(parent.name, role);
    }
    if (isAssignment(parent)) {
      const variable = variableOf(this.#project.checker, parent.left);
      if (variable?.home !== homeOf(parent)) return ["kept"];
      return [...this.ofVariable(variable, role), ...this.ofExpression(parent, role)];
    }
    if (isAccess(parent)) return parent.expression === node ? this.#ofMember(parent, role) : [];
    if (isCall(parent))
      return parent.expression === node ? [] : this.ofArgument(parent, node, role);
    if (ts.isReturnStatement(parent) || ts.isArrowFunction(parent)) return ["returned"];
    if (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent)) {
      return this.ofExpression(parent.parent, role === "part" ? role : "container");
    }
    if (ts.isArrayLiteralExpression(parent)) {
      return this.ofExpression(parent, role === "part" ? role : "container");
    }
    if (ts.isForOfStatement(parent)) {
      // A directory, a reader or a cursor closes itself when `for await` has done with it.
      return role === "container" || (role === "resource" && parent.awaitModifier) ? ["kept"] : [];
    }
    return isOnlyLookedAt(node) ? [] : ["kept"];
  }

  ofVariable(variable: Variable, role: Role = "resource"): Fate[] {
    if (variable.isExported) return ["kept"];
    const known = this.#known.get(variable) ?? {};
    this.#known.set(variable, known);
    if (!known[role]) {
      // A cycle finds this.
      known[role] = ["kept"];
      known[role] = [
        ...new Set(variable.reads.flatMap((read) => this.ofRead(read, variable, role))),
      ];
    }
    return known[role];
  }

  /** The fates of one reference, which may be inside a closure. */
  ofRead(read: TS.Identifier, { home }: Variable, role: Role = "resource"): Fate[] {
    const fates = this.ofExpression(read, role);
    if (homeOf(read) === home) return fates;
    // What a module's functions use is meant to last.
    if (ts.isSourceFile(home)) return ["kept"];
    if (fates.length) return fates.map((fate) => (fate === "returned" ? "kept" : fate));
    for (let around = homeOf(read); around !== home; around = homeOf(around)) {
      const isValue = ts.isArrowFunction(around) || ts.isFunctionExpression(around);
      if (!isValue || this.ofExpression(around, "closure").length) return ["kept"];
    }
    return [];
  }

  /** Whether a reference itself is assigned to something outside, or given to what keeps it. */
  isStoredAt(read: TS.Node): boolean {
    const { parent } = read;
    if (isPassedUp(read)) return this.isStoredAt(parent);
    if (isAccess(parent)) return parent.expression === read && isSelfEnding(this.#project, parent);
    if (isCall(parent) && /^(assign|define\w+|freeze)$/.test(calleeName(parent))) return false;
    const isUnread = isCall(parent) && !this.#project.callees.bodiesOf(parent).length;
    if (isUnread && !TAKES.test(calleeName(parent))) return false;
    return this.ofExpression(read).some((fate) => fate !== "returned");
  }

  ofArgument(call: Call, argument: TS.Node, role: Role): Fate[] {
    const { callees, types } = this.#project;
    if (role === "part") return [];
    const index = call.arguments?.indexOf(argument as TS.Expression) ?? -1;
    const bodies = callees.bodiesOf(call);
    if (role === "closure" && (isAwaited(call) || !bodies.length)) {
      const name = calleeName(call);
      const isDone = CALLS_AT_ONCE.test(name) || (isAwaited(call) && !TAKES.test(name));
      return isDone && !types.mayBeResource(call) ? [] : ["kept"];
    }
    if (ts.isNewExpression(call) || call.expression.kind === ts.SyntaxKind.SuperKeyword)
      return ["kept"];
    const declared = callees.declarationOf(call);
    const parameter = declared?.parameters[Math.min(index, declared.parameters.length - 1)];
    const takesAnything = !!parameter && this.#takesAnything(parameter);
    // Such as the arguments that `page.evaluate` passes on.
    const isForwarded = takesAnything && !!parameter.dotDotDotToken && isAwaited(call);
    if (bodies.length && !isForwarded) {
      const fates = bodies.flatMap((body) => this.#ofParameter(body, index, role));
      return fates.flatMap((fate) => {
        if (fate !== "returned") return fate;
        return this.ofExpression(call, types.mayBeResource(call) ? "resource" : "container");
      });
    }
    if (this.#lendsTo(call)) return types.mayBeResource(call) ? ["kept"] : [];
    // A callee that knows nothing of its argument's type cannot dispose it, but may store it.
    if (role !== "resource" || !takesAnything || TAKES.test(calleeName(call))) return ["kept"];
    const type = types.resourceTypeAt(call);
    if (isPrimitive(type) || isForwarded) return [];
    return this.ofExpression(call, types.mayBeResource(call) ? "resource" : "part");
  }

  /** Whether a function awaits a callback that it was given, as a `withFile` helper does. */
  #lendsTo(call: Call): boolean {
    const callback = variableOf(this.#project.checker, call.expression);
    const name = calleeName(call);
    const isTaker = name !== "use" && (TAKES.test(name) || LISTENS.test(name));
    return !!callback && ts.isParameter(callback.declaration) && isAwaited(call) && !isTaker;
  }

  #ofParameter({ parameters }: TS.FunctionLikeDeclaration, index: number, role: Role): Fate[] {
    const listed = parameters.filter(({ name }) => name.getText() !== "this");
    const parameter = listed.find(({ dotDotDotToken }, at) => at === index || dotDotDotToken);
    if (!parameter) return [];
    if (parameter.dotDotDotToken) return this.#ofBinding(parameter.name, "container");
    return this.#ofBinding(parameter.name, role);
  }

  #takesAnything(parameter: TS.ParameterDeclaration): boolean {
    const { checker } = this.#project;
    const declared = checker.getTypeAtLocation(parameter);
    // That of a class, as in `Map<Key, Value>`, is there to hold the value.
    const owner = declared.isTypeParameter() ? declared.symbol.declarations?.[0].parent : undefined;
    if (owner && owner !== parameter.parent) return false;
    const constrained = declared.isTypeParameter() ? declared.getConstraint() : declared;
    const type = parameter.dotDotDotToken ? constrained?.getNumberIndexType() : constrained;
    const anything = ts.TypeFlags.Any | ts.TypeFlags.Unknown;
    return !type || unionPartsOf(type).some(({ flags }) => flags & anything);
  }

  #ofBinding(name: TS.BindingName, role: Role): Fate[] {
    const { checker, types } = this.#project;
    if (ts.isIdentifier(name)) {
      const variable = variableOf(checker, name);
      return variable ? this.ofVariable(variable, role) : ["kept"];
    }
    const takesDisposer = name.elements.some((each) => {
      if (!ts.isBindingElement(each)) return false;
      const key = each.propertyName ?? each.name;
      return !!each.dotDotDotToken || ts.isComputedPropertyName(key) || ENDS.test(key.getText());
    });
    if (takesDisposer) return ["kept"];
    return namesIn(name).flatMap((each) => {
      if (isPrimitive(checker.getTypeAtLocation(each))) return [];
      return this.#ofBinding(each, types.mayBeResource(each) ? "resource" : "part");
    });
  }

  #ofMember(member: Access, role: Role): Fate[] {
    const { checker, types, callees } = this.#project;
    const name = memberName(member);
    const call = callOf(member);
    if (role === "container" || role === "closure") {
      return !call && isPrimitive(checker.getTypeAtLocation(member)) ? [] : ["kept"];
    }
    if (endsItsObject(this.#project, member)) return ["ended"];
    if (call && role === "resource") {
      if (MOVES.test(name)) return ["moved"];
      const isPromised = /^(then|catch|finally)$/.test(name);
      if (isPromised || isSelfEnding(this.#project, member)) return ["kept"];
      if (callees.bodiesOfValue(member).some(registersItself)) return ["kept"];
    }
    if (call) {
      // Such as `asElement()`, which may give the same resource under another type.
      const isView = /^as[A-Z]/.test(name) && types.mayBeResource(call);
      if (isView || returnsItsReceiver(this.#project, call)) return this.ofExpression(call, role);
      return givesHandle(this.#project, call) ? this.ofExpression(call, "part") : [];
    }
    const type = checker.getTypeAtLocation(member);
    if (isPrimitive(type)) return [];
    if (type.getCallSignatures().length) return this.ofExpression(member, "closure");
    return this.ofExpression(member, types.mayBeResource(member) ? "resource" : "part");
  }
}
