// Whether a value is new or borrowed. It goes by a known API, then a body, then a signature, and
// last a name.
import type TS from "typescript";
import * as syntax from "./syntax.js";
import type { TypeInfo } from "./type-info.js";
import { ts } from "./typescript.js";
import { type Variable, variableOf } from "./variables.js";
import { isSelfEnding, registersItself, returnsItsReceiver } from "./what-a-method-does.js";
import { ACQUIRES, LOOKS_UP, REMEMBERS } from "./what-a-name-says.js";
import type { Fates } from "./what-becomes-of-it.js";
import { isOfRpc, knownApiOf } from "./which-package.js";

/**
 * - `built`: we have read the `new` or the literal that makes it.
 * - `made`: a name or a signature says that it is new.
 */
export type Origin = "built" | "made" | "borrowed" | "unknown";

/** One borrowed value among several makes it wrong to dispose the result. */
const combine = (origins: Origin[]): Origin =>
  (["borrowed", "built", "made"] as const).find((each) => origins.includes(each)) ?? "unknown";

export class Origins {
  readonly #info: TypeInfo;
  readonly #fates: Fates;
  /** By function or variable. One that is being read is `unknown`, which ends a recursion. */
  readonly #known = new Map<TS.Node | Variable, Origin>();

  constructor(info: TypeInfo, fates: Fates) {
    this.#info = info;
    this.#fates = fates;
  }

  of(expression: TS.Expression): Origin {
    const node = syntax.unwrap(expression);
    const branches = syntax.branchesOf(node);
    if (branches.length) return this.#ofAll(branches);
    if (ts.isObjectLiteralExpression(node)) {
      const copied = node.properties.filter(ts.isSpreadAssignment).map((each) => each.expression);
      return combine(["built", this.#ofAll(copied.filter(this.#isResource))]);
    }
    const home = syntax.homeOf(node);
    const variable = variableOf(this.#info.checker, node);
    const [body] = this.#info.callees.bodiesOfValue(node);
    let origin: Origin = "borrowed";
    if (syntax.isCall(node)) origin = this.#ofCall(node);
    else if (variable?.home === home) origin = this.#once(variable, () => this.#ofLocal(variable));
    // A function that this body makes, and gives a disposer.
    else if (body && syntax.homeOf(body) === home) origin = "built";
    // `null` and plain data say nothing.
    return origin === "borrowed" && !this.#isResource(node) ? "unknown" : origin;
  }

  /** Where all the values of a variable come from. */
  ofValuesOf({ declaration, assigned }: Variable): Origin {
    // A parameter, a loop's variable or a part of a pattern comes out of something else.
    if (!ts.isVariableDeclaration(declaration)) return "borrowed";
    if (!ts.isVariableStatement(declaration.parent.parent)) return "borrowed";
    return this.#ofAll(declaration.initializer ? [declaration.initializer, ...assigned] : assigned);
  }

  /**
   * Cloudflare's types call each object from an RPC disposable. Only a stub, which has `dup`, is.
   */
  isRpcData(call: syntax.Call): boolean {
    const { checker, callees, types } = this.#info;
    if (!isOfRpc(callees.declarationOf(call))) return false;
    return !checker.getNonNullableType(types.resourceTypeAt(call)).getProperty("dup");
  }

  readonly #isResource = (node: TS.Node): boolean => this.#info.types.mayBeResource(node);

  #ofAll(values: TS.Expression[]): Origin {
    return combine(values.map((each) => this.of(each)));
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
    if (!variable.reads.some(this.#isResource)) return "unknown";
    const reads = variable.reads.filter((read) => syntax.homeOf(read) === variable.home);
    if (reads.some((read) => this.#isStoredAt(read))) return "borrowed";
    return syntax.isUsing(variable.declaration) ? "borrowed" : this.ofValuesOf(variable);
  }

  /** Whether a reference is assigned to something outside, or given to what keeps it. */
  #isStoredAt(read: TS.Node): boolean {
    const { parent } = read;
    if (syntax.isPassedUp(read)) return this.#isStoredAt(parent);
    if (syntax.isAccess(parent)) return isSelfEnding(this.#info, parent);
    if (syntax.isCall(parent) && parent.expression.getText().startsWith("Object.")) return false;
    return this.#fates.ofExpression(read).some((fate) => fate !== "returned");
  }

  #ofBodies(bodies: TS.FunctionLikeDeclaration[]): Origin {
    const ofBody = (body: TS.FunctionLikeDeclaration) => () => this.#ofAll(syntax.returnedBy(body));
    return combine(bodies.map((body) => this.#once(body, ofBody(body))));
  }

  #ofCall(call: syntax.Call): Origin {
    const { checker, callees, types } = this.#info;
    const declaration = callees.declarationOf(call);
    if (ts.isNewExpression(call)) {
      if (!types.keywordFor(checker.getTypeAtLocation(call))) return "unknown";
      if (declaration && registersItself(declaration)) return "borrowed";
      // A wrapper around another resource may end when that one does.
      return call.arguments?.some(this.#isResource) ? "made" : "built";
    }
    if (!declaration) return "unknown";
    if (this.isRpcData(call)) return "borrowed";
    const [name, receiver] = [syntax.nameOf(call), syntax.receiverOf(call)];
    const [first] = call.arguments;
    if (returnsItsReceiver(this.#info, call)) {
      return receiver && syntax.isCall(receiver) ? this.of(receiver) : "borrowed";
    }
    if (receiver && /^(catch|finally)$/.test(name) && syntax.isAwaited(call)) {
      return combine([this.of(receiver), this.#ofGeneric(call)]);
    }
    if (first && /^Object\.(assign|create)$/.test(call.expression.getText())) {
      // If the target has no disposer, `assign` gives it one.
      return name === "assign" && this.#isResource(first) ? this.of(first) : "built";
    }
    const [type, api] = [types.resourceTypeAt(call), knownApiOf(declaration)];
    if (api?.acquires?.includes(name)) return "made";
    if (api && first && types.isTurnedOn(type) && !LOOKS_UP.test(name)) return "made";
    if (api?.lendsTheRest) return "borrowed";
    const byBody = this.#ofBodies(callees.bodiesOf(call));
    if (byBody !== "unknown") return byBody;
    // Another package's function may give a server that listens already.
    if (!api && types.selfEndingMembersOf(type).includes("listen")) return "borrowed";
    return this.#ofSignature(call);
  }

  #ofSignature(call: TS.CallExpression): Origin {
    const { checker, callees, types } = this.#info;
    const name = syntax.nameOf(call);
    const results = callees.declaredResultsOf(call);
    // To spell the interface out in a result is to tell the caller to dispose it.
    const isSpeltOut = results.some(({ symbol }) => /^(Async)?Disposable$/.test(symbol?.name));
    if ((isSpeltOut && !LOOKS_UP.test(name)) || ACQUIRES.test(name)) return "made";
    if (results.some((each) => each.isTypeParameter())) return this.#ofGeneric(call);
    // Without an argument, there is nothing to look it up by. A getter takes no time.
    const isAsync = types.resourceTypeAt(call) !== checker.getTypeAtLocation(call);
    const isMade = syntax.receiverOf(call) ? isAsync : !LOOKS_UP.test(name);
    return isMade && !call.arguments.length && !callees.bodiesOf(call).length ? "made" : "unknown";
  }

  /**
   * It gives back an argument, what a collection holds, or the result of a callback, as `retry`
   * does.
   */
  #ofGeneric(call: TS.CallExpression): Origin {
    const name = syntax.nameOf(call);
    if (LOOKS_UP.test(name) || REMEMBERS.test(name)) return "borrowed";
    if (call.arguments.some(this.#isResource)) return "borrowed";
    if (!syntax.isAwaited(call)) return "unknown";
    const bodies = call.arguments.flatMap((each) => this.#info.callees.bodiesOfValue(each));
    if (bodies.length) return this.#ofBodies(bodies);
    return call.arguments.some((each) => ACQUIRES.test(syntax.nameOf(each))) ? "made" : "unknown";
  }
}
