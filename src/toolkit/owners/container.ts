import { fail } from "../../operations/checks.js";
import { defineHidden } from "../../realm/properties.js";

/** A container starts empty. To pass over arguments in silence would leak them. */
export const requireNoArguments = (args: unknown[], name: string): void => {
  if (args.length) fail(name, "the constructor takes no arguments");
};

/** Gives a twin its name, and the type that its interface describes. */
export const named = <Class>(name: string, Twin: new () => object): Class => {
  defineHidden(Twin, "name", name, false);
  return Twin as Class;
};
