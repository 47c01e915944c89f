import { isObject } from "../realm/is-object.js";
import { MAX_LINE_LENGTH } from "./limits.js";

/** An error of any realm or make. A plain object is none, even with a `stack`. */
export const isError = (value: unknown): value is Error => {
  try {
    return isObject(value) && "stack" in value && value.toString !== {}.toString;
  } catch {
    return false;
  }
};

/** A logger's redaction cannot reach into our text, so no other property of an object may show. */
const summaryOf = (object: Record<string, unknown>): string => {
  const shown: Record<string, unknown> = {};
  for (const key of ["name", "message", "code", "status"]) {
    if (!isObject(object[key])) shown[key] = object[key];
  }
  return JSON.stringify(shown);
};

/** Any thrown value as one short line. Never throws. */
export const textOf = (value: unknown): string => {
  try {
    // Not an error's own `toString`: that of a GraphQLError quotes the query.
    const text = isError(value)
      ? `${value.name}: ${value.message}`
      : isObject(value)
        ? summaryOf(value)
        : String(value);
    // Line breaks, a terminal's colour codes, and the `@` of `name@url`, which would pass for a frame.
    // biome-ignore lint/suspicious/noControlCharactersInRegex: a colour code starts with one
    return text.replace(/\s+|\x1b.*?m|@(?=\w+:)/g, " ").slice(0, MAX_LINE_LENGTH);
  } catch {
    return "?";
  }
};
