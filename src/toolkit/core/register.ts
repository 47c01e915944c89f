import { defineHidden } from "../../realm/properties.js";
import { asyncDispose, dispose, keyInForce } from "../../realm/symbols.js";
import { type EntryPoint, noteOpening } from "./tracking.js";

const alias = (resource: object, ours: symbol, inForce: symbol): void => {
  if (inForce !== ours && ours in resource) {
    defineHidden(resource, inForce, (resource as Record<symbol, unknown>)[ours]);
  }
};

/** Lets a compiled `using` find the disposer, where it looks under another key than ours. */
export const answerToKeysInForce = (resource: object): void => {
  alias(resource, dispose, keyInForce("dispose"));
  alias(resource, asyncDispose, keyInForce("asyncDispose"));
};

/** The last step in making a resource. Not in a tail call: Safari would drop the caller's frame. */
export const register = (resource: object, kind: string, entryPoint: EntryPoint): void => {
  answerToKeysInForce(resource);
  noteOpening(kind, entryPoint)?.(resource);
};
