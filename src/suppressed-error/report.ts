import { isError, textOf } from "./text-of.js";

// The layout serves the parsers of error tools. React Native's keeps only the frames at the end,
// and Sentry's take any line for a frame unless it has "Error: " in it.

/** Zero between reports. During one, it counts the errors opened, which bounds cycles and trees. */
let count = 0;

/** V8 and Hermes write the message and then `at place`, the others only `name@place`. */
const framesOf = (error: Error, length?: number): string[] => {
  try {
    const text = (error.stack as string).replace(`: ${error.message}`, "").slice(0, length);
    return text.match(/^ +at .*/gm) || text.match(/.*@.*/g) || [];
  } catch {
    return [];
  }
};

/** The line for one cause, followed by the lines of its own causes. */
const describe = (key: string, value: unknown, indent: string): string => {
  let text = textOf(value);
  let causes = "";
  try {
    if (isError(value)) {
      text = [text, ...framesOf(value, 900).slice(0, 3)].join(" ");
      causes = count++ < 16 ? describeCauses(value, `${indent}  `) : "...";
    }
  } catch {}
  return `${indent}[${key}]: ${/Error: /.test(text) ? "" : "Error: "}${text}${causes}`;
};

/** Of a chain of SuppressedErrors: the latest errors, a count of the rest, and the first. */
const describeCauses = (error: Error, indent: string): string => {
  let lines = "";
  let link: unknown = error;
  let length = 0;
  try {
    // The limit ends a cycle.
    for (; isError(link) && "suppressed" in link && length < 1e6; link = link.suppressed) {
      if (length++ < 8) lines += describe("error", (link as SuppressedError).error, indent);
    }
    if ("cause" in error) lines += describe("cause", error.cause, indent);
  } catch {}
  if (length > 8) lines += `${indent}... ${length - 8} more`;
  if (length) lines += describe("suppressed", link, indent);
  return lines;
};

/** The `stack` of a SuppressedError: its name and message, its causes, and last its own frames. */
export const report = (error: Error, trace: Error): string => {
  // A cause's `stack` has led back here.
  if (count++) return "";
  try {
    // The first frame is the constructor's.
    return [error + describeCauses(error, "\n  "), ...framesOf(trace).slice(1)].join("\n");
  } finally {
    count = 0;
  }
};
