// Whether `using` is safe: all that is derived from a resource must be known to stay inside its scope.
import type TS from "typescript";
import { isPrimitive, unionPartsOf } from "./disposable-types.js";
import { CALLS_AT_ONCE, MAY_END, MOVES, READS } from "./names.js";
import { onlyReadsArgument } from "./packages.js";
import type { Project } from "./project.js";
import {
  type Call,
  calleeName,
  callOf,
  findAll,
  homeOf,
  isAccess,
  isAsync,
  isAwaited,
  isCall,
  isOnlyLookedAt,
  isPassedUp,
  isThis,
  memberName,
  namesIn,
} from "./syntax.js";
import { ts } from "./typescript.js";
import { type Variable, variableOf } from "./variables.js";

/** Whether a node's parent is built from its value, as an array or a text is. */
const isPartOfParent = ({ parent }: TS.Node): boolean =>
  (ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.PlusToken) ||
  ts.isAwaitExpression(parent) ||
  ts.isArrayLiteralExpression(parent) ||
  ts.isTemplateSpan(parent) ||
  ts.isTemplateExpression(parent) ||
  ts.isTaggedTemplateExpression(parent);

/** Whether the functions between a node and `home` are all done when the calls that get them return. */
const runsAtOnce = (node: TS.Node, home: TS.Node): boolean => {
  const around = homeOf(node);
  if (around === home) return true;
  const { parent } = around;
  const isDone = ts.isCallExpression(parent) && CALLS_AT_ONCE.test(calleeName(parent));
  return isDone && !isAsync(around) && runsAtOnce(around, home);
};

export class Lifetimes {
  readonly #project: Project;
  readonly #seen = new Set<TS.Node | Variable>();

  constructor(project: Project) {
    this.#project = project;
  }

  /** `isRead` says that the value comes from a method such as `read`, and may be plain data. */
  staysInside(name: TS.BindingName, isRead = false): boolean {
    return namesIn(name).every((each) => {
      const variable = variableOf(this.#project.checker, each);
      if (!variable || variable.isExported) return false;
      if (!this.#isNew(variable) || this.#isData(each, isRead)) return true;
      return variable.reads.every(
        (read) => runsAtOnce(read, variable.home) && this.#stays(read, isRead),
      );
    });
  }

  /** Whether a call starts work that nothing waits for. */
  isFloating(node: TS.Node): boolean {
    const { checker } = this.#project;
    const type = checker.getTypeAtLocation(node);
    const isStart = isCall(node) || ts.isTaggedTemplateExpression(node);
    return isStart && !isAwaited(node) && checker.getAwaitedType(type) !== type;
  }

  #isNew(key: TS.Node | Variable): boolean {
    return !this.#seen.has(key) && !!this.#seen.add(key);
  }

  /** Any other text or number may be a path, a port or a descriptor, which ends with the resource. */
  #isData(node: TS.Node, isRead: boolean): boolean {
    const { checker } = this.#project;
    const { BooleanLike, VoidLike, Null } = ts.TypeFlags;
    return unionPartsOf(checker.getTypeAtLocation(node)).every((type) => {
      if (!isRead || isPrimitive(type))
        return isRead || !!(type.flags & (BooleanLike | VoidLike | Null));
      const item = type.getNumberIndexType() ?? type;
      const fields = item.getProperties().map((each) => checker.getTypeOfSymbol(each));
      return isPrimitive(item) || (fields.length > 0 && fields.every(isPrimitive));
    });
  }

  #stays(node: TS.Node, wasRead: boolean): boolean {
    const { parent } = node;
    const isRead = wasRead || (isCall(node) && READS.test(calleeName(node)));
    if (this.isFloating(node)) return false;
    if (this.#isData(node, isRead)) return true;
    if (isPassedUp(node) || isPartOfParent(node)) return this.#stays(parent, isRead);
    if (isAccess(parent) && parent.expression === node) {
      const call = callOf(parent);
      // What is moved out is no longer the resource's.
      if (call && MOVES.test(memberName(parent))) return true;
      // If the rule has misjudged such a method, `using` would close the resource twice.
      if (call && MAY_END.test(memberName(parent))) return false;
      return (!call || this.#keepsNoReceiver(call)) && this.#stays(call ?? parent, isRead);
    }
    if (isCall(parent)) return this.#onlyUses(parent, node) && this.#stays(parent, isRead);
    if (ts.isVariableDeclaration(parent)) return this.staysInside(parent.name, isRead);
    if (ts.isForOfStatement(parent) && ts.isVariableDeclarationList(parent.initializer)) {
      return this.staysInside(parent.initializer.declarations[0].name, isRead);
    }
    return isOnlyLookedAt(node);
  }

  /** Whether a method, and those that it calls, leave no timer or listener that uses their object. */
  #keepsNoReceiver(call: Call): boolean {
    const usesAtOnce = (self: TS.Node, body: TS.Node): boolean => {
      const inner = callOf(self.parent);
      if (!runsAtOnce(self, body)) return false;
      if (!inner) return true;
      const isLeftRunning = this.isFloating(inner) && !ts.isReturnStatement(inner.parent);
      return !isLeftRunning && this.#keepsNoReceiver(inner);
    };
    return this.#project.callees
      .bodiesOf(call)
      .every(
        (body) =>
          !this.#isNew(body) || findAll(body, isThis).every((self) => usesAtOnce(self, body)),
      );
  }

  #onlyUses(call: Call, argument: TS.Node): boolean {
    const { callees } = this.#project;
    const index = call.arguments?.indexOf(argument as TS.Expression) ?? -1;
    const bodies = callees.bodiesOf(call);
    if (!bodies.length)
      return onlyReadsArgument(callees.declarationOf(call), calleeName(call), index);
    return (
      ts.isCallExpression(call) &&
      bodies.every(
        ({ parameters }) => !!parameters[index] && this.staysInside(parameters[index].name),
      )
    );
  }
}
