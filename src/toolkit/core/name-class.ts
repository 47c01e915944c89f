import { defineHidden } from "../../realm/properties.js";
import { defineConsoleView } from "./console-view.js";

/**
 * Gives a class a name that survives minifiers, a tag, and a view for the console. The tag also
 * keeps Vue from making a proxy, which has no private fields.
 */
export const nameClass = <Instance extends { readonly disposed: boolean }>(
  Class: { readonly prototype: Instance },
  name: string,
  show?: (instance: Instance) => object,
): void => {
  defineHidden(Class, "name", name, false);
  defineHidden(Class.prototype, Symbol.toStringTag, name);
  defineConsoleView(Class.prototype, show);
};
