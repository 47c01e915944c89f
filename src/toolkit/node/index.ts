// Exports nothing, but keeps the global types of the symbols in this entry's declarations.
export type {} from "../../realm/symbols.js";
export {
  type AsyncTempDirectory,
  mkdtempDisposable,
  mkdtempDisposableSync,
  type TempDirectory,
} from "./mkdtemp.js";
