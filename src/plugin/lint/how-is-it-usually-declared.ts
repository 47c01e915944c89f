// A file's habit: if most of its declarations on one factory are `using`, then the author has told us
// that the factory's result is the caller's own.
import type TS from "typescript";
import * as syntax from "./syntax.js";
import type { TypeInfo } from "./type-info.js";
import { ts } from "./typescript.js";
import { returnsItsReceiver } from "./what-a-method-does.js";
import { ACQUIRES, TAKES } from "./what-a-name-says.js";

/** By how many the `using` declarations on each factory outnumber the others. */
type Leads = Map<TS.Node, number>;

export class Habits {
  readonly #info: TypeInfo;
  /** One of these objects serves one file. */
  #leads: Leads | undefined;

  constructor(info: TypeInfo) {
    this.#info = info;
  }

  /** The factory's call, if most of the other declarations on that factory are `using`. */
  brokenBy(declaration: TS.VariableDeclaration): syntax.Call | undefined {
    this.#leads = this.#leads ?? this.#count(declaration.getSourceFile());
    const call = this.#leads.size ? this.#factoryCallIn(declaration.initializer) : undefined;
    const factory = call && this.#factoryOf(call);
    // The count includes this declaration, so a tie means that the others have a majority.
    return factory && (this.#leads.get(factory) ?? -1) >= 0 ? call : undefined;
  }

  #count(file: TS.SourceFile): Leads {
    const leads: Leads = new Map();
    const declarations = syntax.findAll(file, ts.isVariableDeclaration);
    if (!declarations.some(syntax.isUsing)) return leads;
    for (const each of declarations) {
      const call = this.#factoryCallIn(each.initializer);
      const factory = call && this.#factoryOf(call);
      if (factory) leads.set(factory, (leads.get(factory) ?? 0) + (syntax.isUsing(each) ? 1 : -1));
    }
    return leads;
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
