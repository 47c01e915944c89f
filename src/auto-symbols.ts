import { installSymbol } from "./install/install-symbol.js";
import { asyncDispose, dispose } from "./realm/symbols.js";

// Exports nothing, but keeps the global types of the symbols in this entry's declarations.
export type {} from "./realm/symbols.js";

installSymbol("dispose", dispose);
installSymbol("asyncDispose", asyncDispose);
