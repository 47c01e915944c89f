// Reads an error's frames, and writes a cause's lines so that no parser takes them for frames.
import { MAX_LINE_LENGTH } from "./limits.js";

/**
 * An error's frames, as V8 and Hermes write them: `    at name (place)`. The other engines write
 * `name@place`, and in that format some parsers take every line for a frame, our causes too.
 */
export const framesOf = (error: Error): string[] => {
  try {
    const text = (error.stack as string).replace(`: ${error.message}`, "");
    return (
      text.match(/^ +at .*/gm) ||
      (text.match(/^.*@.*/gm) || []).map((frame) => `    at ${frame.replace("@", " (")})`)
    );
  } catch {
    return [];
  }
};

/**
 * Sentry takes a line for a frame unless it has "Error: " in it. stacktrace-parser takes a line that
 * has `name@url` in it, or that ends as "ECONNREFUSED 127.0.0.1:5432" does without the comma.
 */
export const asCauseMessage = (text: string): string =>
  `${/Error: /.test(text) ? "" : "Error: "}${text.replace(/@(?=\w+:)/g, " ")},`;

/** `at close (app.js:3:9)` becomes `at close  app.js 3 9 [Error: above]`, without the marks that parsers look for. */
export const asCauseFrame = (frame: string): string =>
  `${frame.slice(0, MAX_LINE_LENGTH).replace(/[()@]|:(?=\d)/g, " ")} [Error: above]`;
