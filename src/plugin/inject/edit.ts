import remapping, { type EncodedSourceMap } from "@jridgewell/remapping";
import MagicString from "magic-string";
import { startOfBody } from "./prologue.js";

export type SourceMap = EncodedSourceMap;

/** Code, with its source map if anything in it has moved. */
export type Edited = { code: string; map?: SourceMap };

/** Puts `text` before the first statement. Nothing if there is none, as in a file of comments. */
export const insertFirst = (code: string, text: string): MagicString | undefined => {
  const start = startOfBody(code);
  return start < code.length ? new MagicString(code).appendLeft(start, text) : undefined;
};

/**
 * The map of an edit. With the map that the code had `before`, it leads back to that one's sources.
 */
export const mapOf = (edit: MagicString, source: string, before?: SourceMap): SourceMap => {
  // An index map has sections in place of mappings, and cannot be composed.
  if (!before?.mappings) {
    return edit.generateMap({ source, includeContent: true, hires: "boundary" }) as SourceMap;
  }
  const own = { ...edit.generateDecodedMap({ source, hires: "boundary" }), version: 3 as const };
  return { ...remapping([own, before], () => null) } as SourceMap;
};
