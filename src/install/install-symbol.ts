import { defineHidden } from "../realm/properties.js";

/**
 * Defines a missing symbol. One that is there keeps its value and gets the standard's attributes,
 * which Node 20.4.0 and hand-written polyfills leave open.
 */
export const installSymbol = (name: "dispose" | "asyncDispose", symbol: symbol): boolean =>
  defineHidden(Symbol, name, Symbol[name] || symbol, false, false);
