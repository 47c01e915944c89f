// A file's habit: if most of its declarations on one factory are `using`, then the author has told us
// that the factory's result is the caller's own.
import type TS from "typescript";
import * as syntax from "./syntax.js";
import type { TypeInfo } from "./type-info.js";
import { ts } from "./typescript.js";
import { returnsItsReceiver } from "./what-a-method-does.js";
import { ACQUIRES, TAKES } from "./what-a-name-says.js";

export class Habits {
  readonly #info: TypeInfo;
  /** One of these objects serves one file. */
  #declarations: TS.VariableDeclaration[] | undefined;

  constructor(info: TypeInfo) {
    this.#info = info;
  }

  /** The factory's call, if most of the other declarations on that factory are `using`. */
  brokenBy(declaration: TS.VariableDeclaration): syntax.Call | undefined {
    this.#declarations =
      this.#declarations ?? syntax.findAll(declaration.getSourceFile(), ts.isVariableDeclaration);
    if (!this.#declarations.some(syntax.isUsing)) return undefined;
    const call = this.#factoryCallIn(declaration.initializer);
    const factory = call && this.#factoryOf(call);
    if (!factory) return undefined;
    const others = this.#declarations.filter((each) => {
      // To resolve a call takes time, so the name picks those that are worth it.
      if (each === declaration || !each.getText().includes(syntax.nameOf(call))) return false;
      const other = this.#factoryCallIn(each.initializer);
      return other && this.#factoryOf(other) === factory;
    });
    return others.filter(syntax.isUsing).length > others.length / 2 ? call : undefined;
  }

  /** The call that makes a value, inside any generic wrapper: `unwrap(make())` or `make().unwrap()`. */
  #factoryCallIn(value: TS.Expression | undefined): syntax.Call | undefined {
    const call = value && syntax.unwrap(value);
    if (!call || !syntax.isCall(call)) return undefined;
    const [name, receiver] = [syntax.nameOf(call), syntax.receiverOf(call)];
    // As in `spyOn(…).mockReturnValue(…)`.
    if (returnsItsReceiver(this.#info, call)) return this.#factoryCallIn(receiver);
    const isGeneric = this.#info.callees
      .declaredResultsOf(call)
      .some((each) => each.isTypeParameter());
    if (!isGeneric || ACQUIRES.test(name)) return call;
    // Such as `stack.use`, which owns what it returns.
    if (TAKES.test(name)) return undefined;
    // A method of a resource, such as a pool, gives something other than that resource.
    const isOnWrapper =
      receiver && syntax.isCall(receiver) && !this.#info.types.mayBeResource(receiver);
    return this.#factoryCallIn(isOnWrapper ? receiver : call.arguments?.[0]);
  }

  /** The declaration of what is called. It is one for all overloads, and for each imported name. */
  #factoryOf(call: syntax.Call): TS.Node | undefined {
    const { callees } = this.#info;
    const [declaration] = callees.declarationsOfValue(call.expression);
    // Each test names a fixture anew, as in `({ connect }) =>`.
    return declaration && ts.isBindingElement(declaration)
      ? callees.declarationOf(call)
      : declaration;
  }
}
