// What each question about a value may consult.
import type TS from "typescript";
import type { DisposableTypes } from "./is-it-disposable.js";
import type { Callees } from "./what-a-call-runs.js";

export interface TypeInfo {
  readonly checker: TS.TypeChecker;
  readonly types: DisposableTypes;
  readonly callees: Callees;
}
