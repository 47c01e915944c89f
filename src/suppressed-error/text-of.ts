import { isObject } from "../realm/is-object.js";
import { MAX_TEXT_LENGTH } from "./limits.js";

export const shorten = (text: string): string =>
  text.length > MAX_TEXT_LENGTH ? `${text.slice(0, MAX_TEXT_LENGTH)}...` : text;

/** An error of any realm or make. A plain object is none, even with a `stack`. */
export const isError = (value: unknown): value is Error =>
  isObject(value) && "stack" in value && value.toString !== {}.toString;

/** A logger's redaction cannot reach into our text, so no other property of an object may show. */
const summaryOf = (object: Record<string, unknown>): string => {
  const shown: Record<string, unknown> = {};
  for (const key of ["name", "message", "code", "status"]) {
    if (!isObject(object[key])) shown[key] = object[key];
  }
  return JSON.stringify(shown);
};

/** Any thrown value as a short text. Never throws. */
export const textOf = (value: unknown): string => {
  try {
    // Not an error's own `toString`: that of a GraphQLError quotes the query.
    const text = isError(value)
      ? `${value.name}: ${value.message}`
      : isObject(value)
        ? summaryOf(value)
        : String(value);
    // A colour that is cut off before its end would spread to the rest of the terminal.
    // `0-?` is what a code may have before its letter: the digits, and `:;<=>?`.
    // biome-ignore lint/suspicious/noControlCharactersInRegex: a terminal's codes start with one
    return shorten(text.replace(/\x1b\[[0-?]*\w/g, ""));
  } catch {
    return "?";
  }
};
