// Reads an error's frames, and disguises those of a cause.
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

/** `at close (app.js:3:9)` becomes `at close  app.js 3 9 [Error: above]`, without the marks that parsers look for. */
export const asCauseFrame = (frame: string): string =>
  `${frame.replace(/[()@]|:(?=\d)/g, " ").slice(0, MAX_LINE_LENGTH)} [Error: above]`;
