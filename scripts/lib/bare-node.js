// The polyfill is tested where the host's own classes cannot stand in for it.
import { runInNewContext } from "node:vm";

/** Node 24 and later put the two symbols into every realm, and no flag takes them away. */
export const hostHasSymbols = Boolean(runInNewContext("Symbol.dispose"));

/** The flags that start this Node without the classes and the iterator disposers. */
export const bareFlags = hostHasSymbols ? ["--no-js-explicit-resource-management"] : [];
