import type TS from "typescript";
import type { Callees } from "./callees.js";
import type { DisposableTypes } from "./disposable-types.js";

/** What each question about a value may consult. */
export interface Project {
  readonly checker: TS.TypeChecker;
  readonly types: DisposableTypes;
  readonly callees: Callees;
}
