import { fail } from "../../operations/checks.js";
import { getGlobalObject } from "../../realm/global-object.js";

/**
 * The instance type of a global class, if the user's project declares it (through the DOM library
 * or @types/node). So these declarations compile without either.
 */
export type HostType<Name extends string, Otherwise = object> =
  typeof globalThis extends Record<Name, { prototype: infer Instance }> ? Instance : Otherwise;

export type Signal = HostType<
  "AbortSignal",
  { readonly aborted: boolean; readonly reason: unknown }
>;

/** A global, read at the call so that fake timers and late polyfills count. */
export const requireGlobal = <Name extends keyof typeof globalThis>(
  name: Name,
  caller: string,
): (typeof globalThis)[Name] => getGlobalObject()[name] || fail(caller, `this host has no ${name}`);
