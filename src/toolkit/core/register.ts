import { defineHidden } from "../../realm/properties.js";
import { asyncDispose, dispose, rivalOf } from "../../realm/symbols.js";
import { type EntryPoint, noteOpening } from "./tracking.js";

const alias = (resource: object, ours: symbol, rival: symbol): void => {
  if (rival !== ours && ours in resource) {
    defineHidden(resource, rival, (resource as Record<symbol, unknown>)[ours]);
  }
};

/** Lets a compiled `using` find the disposer, where it looks under a rival (see `rivalOf`). */
export const aliasToRivals = (resource: object): void => {
  alias(resource, dispose, rivalOf("dispose"));
  alias(resource, asyncDispose, rivalOf("asyncDispose"));
};

/** The last step in making a resource. Not in a tail call: Safari would drop the caller's frame. */
export const register = (resource: object, kind: string, entryPoint: EntryPoint): void => {
  aliasToRivals(resource);
  noteOpening(kind, entryPoint)?.(resource);
};
