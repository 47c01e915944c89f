import { defineHidden } from "../../realm/properties.js";
import { asyncDispose, dispose } from "../../realm/symbols.js";
import { type EntryPoint, noteOpening } from "./tracking.js";

const alias = (resource: object, ours: symbol, inForce: symbol): void => {
  if (inForce !== ours && ours in resource) {
    defineHidden(resource, inForce, (resource as Record<symbol, unknown>)[ours]);
  }
};

/**
 * Lets a compiled `using` find the disposer where it looks under another key than ours: a rival
 * symbol that was set after ours was chosen, or its own fallback inside Jest.
 */
export const answerToKeysInForce = (resource: object): void => {
  alias(resource, dispose, Symbol.dispose || Symbol.for("Symbol.dispose"));
  alias(resource, asyncDispose, Symbol.asyncDispose || Symbol.for("Symbol.asyncDispose"));
};

/** The last step in making a resource. Not in a tail call: Safari would drop the caller's frame. */
export const register = (resource: object, kind: string, entryPoint: EntryPoint): void => {
  answerToKeysInForce(resource);
  noteOpening(kind, entryPoint)?.(resource);
};
