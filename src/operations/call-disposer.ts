import { apply } from "../realm/intrinsics.js";
import { ADOPTED, type DisposableResource, type Method } from "./records.js";

/** JavaScriptCore turns `apply` into a plain call for a rest array, but not for `[]`. */
const argumentList = (...list: unknown[]): unknown[] => list;

/** Calls the method of a resource that has one. */
export const callDisposer = ({ value, method, kind }: DisposableResource): unknown =>
  kind === ADOPTED ? (method as Method)(value) : apply(method as Method, value, argumentList());
