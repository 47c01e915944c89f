import type TS from "typescript";
import type { Fates } from "./fates.js";
import { registersItself, returnsItsReceiver } from "./members.js";
import { ACQUIRES, LOOKS_UP, REMEMBERS } from "./names.js";
import { knownApiOf } from "./packages.js";
import type { Project } from "./project.js";
import {
  branchesOf,
  type Call,
  calleeName,
  homeOf,
  isAccess,
  isAwaited,
  isCall,
  isUsing,
  memberName,
  receiverOf,
  returnedBy,
  unwrap,
} from "./syntax.js";
import { ts } from "./typescript.js";
import { type Variable, variableOf } from "./variables.js";

/** Whether a value is new, and so its function's to dispose. */
export type Origin = "made" | "borrowed" | "unknown";

/** One borrowed value among several makes it wrong to dispose the result. */
const combine = (origins: Origin[]): Origin => {
  if (origins.includes("borrowed")) return "borrowed";
  return origins.includes("made") ? "made" : "unknown";
};

/** What a type is or promises, with unions and intersections taken apart. */
const constituentsOf = (type: TS.Type): TS.Type[] => {
  if (type.isUnionOrIntersection()) return type.types.flatMap(constituentsOf);
  const name = (type.aliasSymbol ?? type.getSymbol())?.name ?? "";
  if (!/^(Awaited|NonNullable|Promise|PromiseLike)$/.test(name)) return [type];
  return (type.aliasTypeArguments ?? (type as TS.TypeReference).typeArguments ?? []).flatMap(
    constituentsOf,
  );
};

/** Tells where a value comes from: by a known API, then a body, then a signature, and last a name. */
export class Origins {
  readonly #project: Project;
  readonly #fates: Fates;
  /** By function or variable. One that is being read is `unknown`, which ends a recursion. */
  readonly #known = new Map<TS.Node | Variable, Origin>();

  constructor(project: Project, fates: Fates) {
    this.#project = project;
    this.#fates = fates;
  }

  of(expression: TS.Expression): Origin {
    const node = unwrap(expression);
    const branches = branchesOf(node);
    if (branches.length) return combine(branches.map((each) => this.of(each)));
    if (ts.isObjectLiteralExpression(node)) {
      const copied = node.properties.filter(ts.isSpreadAssignment).map((each) => each.expression);
      return combine([
        "made",
        ...copied.filter((each) => this.#isResource(each)).map((each) => this.of(each)),
      ]);
    }
    if (isCall(node)) {
      const origin = this.#ofCall(node);
      // A function may return a resource on one path, and plain data on another.
      return origin === "borrowed" && !this.#isResource(node) ? "unknown" : origin;
    }
    const variable = variableOf(this.#project.checker, node);
    if (variable?.home === homeOf(node) && this.#isResource(node))
      return this.#once(variable, () => this.#ofLocal(variable));
    // `null` and the like say nothing.
    return this.#isResource(node) ? "borrowed" : "unknown";
  }

  /** Where all the values of a variable come from. */
  ofValuesOf({ declaration, assigned }: Variable): Origin {
    // A parameter, a loop's variable or a part of a pattern comes out of something else.
    if (
      !ts.isVariableDeclaration(declaration) ||
      !ts.isVariableStatement(declaration.parent.parent)
    ) {
      return "borrowed";
    }
    const values = declaration.initializer ? [declaration.initializer, ...assigned] : assigned;
    return combine(values.map((each) => this.of(each)));
  }

  #isResource(node: TS.Node): boolean {
    return this.#project.types.mayBeResource(node);
  }

  #once(key: TS.Node | Variable, find: () => Origin): Origin {
    if (!this.#known.has(key)) {
      this.#known.set(key, "unknown");
      this.#known.set(key, find());
    }
    return this.#known.get(key) ?? "unknown";
  }

  /** What a function makes and also stores, it only lends. */
  #ofLocal(variable: Variable): Origin {
    const isStored = variable.reads.some(
      (read) => homeOf(read) === variable.home && this.#fates.isStoredAt(read),
    );
    return isStored || isUsing(variable.declaration) ? "borrowed" : this.ofValuesOf(variable);
  }

  #ofBodies(bodies: TS.FunctionLikeDeclaration[]): Origin {
    return combine(
      bodies.map((body) =>
        this.#once(body, () => combine(returnedBy(body).map((each) => this.of(each)))),
      ),
    );
  }

  #ofCall(call: Call): Origin {
    const { callees, types } = this.#project;
    const declaration = callees.declarationOf(call);
    if (ts.isNewExpression(call)) {
      if (!types.disposersOf(this.#project.checker.getTypeAtLocation(call))) return "unknown";
      return declaration && registersItself(declaration) ? "borrowed" : "made";
    }
    if (!declaration) return "unknown";
    if (returnsItsReceiver(this.#project, call)) {
      const receiver = receiverOf(call);
      return receiver && isCall(receiver) ? this.of(receiver) : "borrowed";
    }
    const promise =
      /^(catch|finally)$/.test(calleeName(call)) && isAwaited(call) && receiverOf(call);
    if (promise) return combine([this.of(promise), this.#ofGeneric(call)]);
    const type = types.resourceTypeAt(call);
    const api = knownApiOf(declaration);
    if (api?.acquires?.includes(calleeName(call))) return "made";
    if (api && types.isTurnedOn(type) && !LOOKS_UP.test(calleeName(call)) && call.arguments.length)
      return "made";
    if (api?.lendsTheRest) return "borrowed";
    const byBody = this.#ofBodies(callees.bodiesOf(call));
    if (byBody !== "unknown") return byBody;
    // Another package's function may give a server that listens already.
    if (!api && types.selfEndingMembersOf(type).includes("listen")) return "borrowed";
    return this.#ofSignature(call, declaration);
  }

  #ofSignature(call: TS.CallExpression, declaration: TS.SignatureDeclaration): Origin {
    const { checker, callees, types } = this.#project;
    const name = calleeName(call);
    const signature = checker.getSignatureFromDeclaration(declaration);
    const results = signature ? constituentsOf(signature.getReturnType()) : [];
    // To spell the interface out in a result is to tell the caller to dispose it.
    const isSpeltOut = results.some((each) =>
      /^(Async)?Disposable$/.test(each.getSymbol()?.name ?? ""),
    );
    if (isSpeltOut && !LOOKS_UP.test(name)) return "made";
    if (ACQUIRES.test(name)) return "made";
    if (results.some((each) => each.isTypeParameter())) {
      return this.#ofGeneric(call);
    }
    // Without an argument, there is nothing to look it up by. A getter takes no time.
    const isAsync = types.resourceTypeAt(call) !== checker.getTypeAtLocation(call);
    const isMade = receiverOf(call) ? isAsync : !LOOKS_UP.test(name);
    return isMade && !call.arguments.length && !callees.bodiesOf(call).length ? "made" : "unknown";
  }

  /** It gives back an argument, what a collection holds, or the result of a callback, as `retry` does. */
  #ofGeneric(call: TS.CallExpression): Origin {
    const { checker, callees } = this.#project;
    const name = calleeName(call);
    if (name === "assign" && call.arguments.length) {
      const [target] = call.arguments;
      return ts.isObjectLiteralExpression(target) || ts.isFunctionLike(target)
        ? "made"
        : this.of(target);
    }
    if (LOOKS_UP.test(name) || REMEMBERS.test(name)) return "borrowed";
    const origins = call.arguments.map((argument): Origin => {
      if (this.#isResource(argument)) return "borrowed";
      const isCallback = checker.getTypeAtLocation(argument).getCallSignatures().length > 0;
      if (!isCallback || !isAwaited(call)) return "unknown";
      const bodies = callees.bodiesOfValue(argument);
      if (bodies.length) return this.#ofBodies(bodies);
      const source = isCall(argument) ? argument.expression : argument;
      return ACQUIRES.test(isAccess(source) ? memberName(source) : source.getText())
        ? "made"
        : "unknown";
    });
    return combine(origins);
  }
}
