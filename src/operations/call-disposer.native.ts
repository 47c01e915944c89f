import { apply } from "../realm/intrinsics.js";
import { ADOPTED, type DisposableResource, type Method } from "./records.js";

const NO_ARGUMENTS: readonly unknown[] = [];

/**
 * The React Native build has this in place of its neighbour. On Hermes, `apply` is the slow way.
 */
export const callDisposer = (resource: DisposableResource): unknown => {
  const method = resource.method as Method;
  const value = resource.value;
  if (resource.kind === ADOPTED) return method(value);
  return value === undefined ? method() : apply(method, value, NO_ARGUMENTS);
};
