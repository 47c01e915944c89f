// The text of `stack`. Its layout serves the tools that filter or parse a trace; docs/errors.md has the rules.
import { asCauseFrame, framesOf } from "./frames.js";
import {
  MAX_CAUSE_FRAMES,
  MAX_CHAIN_LENGTH,
  MAX_LATEST_ERRORS,
  MAX_OPENED_ERRORS,
} from "./limits.js";
import { isError, textOf } from "./text-of.js";

let isReporting: boolean | undefined;
/** How many errors the report in progress has opened. */
let openedErrors: number;

/** The lines for one cause: its message, where it was made, and its own causes. */
const describe = (key: string, value: unknown, indent: string): string => {
  const text = textOf(value);
  const frames = isError(value) ? framesOf(value).slice(0, MAX_CAUSE_FRAMES) : [];
  // Sentry takes a line for a frame unless it has "Error: " in it. Without the comma, stacktrace-parser
  // would take a message that ends as "ECONNREFUSED 127.0.0.1:5432" does.
  let lines = `${indent}[${key}]: ${/Error: /.test(text) ? "" : "Error: "}${text},`;
  // stack-utils drops a message that no frame follows.
  for (const frame of frames[0] ? frames : ["    at ?"]) lines += indent + asCauseFrame(frame);
  if (!isError(value)) return lines;
  return (
    lines + (openedErrors++ < MAX_OPENED_ERRORS ? describeCauses(value, `${indent}  `) : "...")
  );
};

/** Of a chain of SuppressedErrors: the latest errors, a count of the rest, and the first. */
const describeCauses = (error: Error, indent: string): string => {
  let lines = "";
  let link: unknown = error;
  let length = 0;
  try {
    for (
      ;
      isError(link) && "suppressed" in link && length < MAX_CHAIN_LENGTH;
      link = link.suppressed
    ) {
      if (length++ < MAX_LATEST_ERRORS) {
        lines += describe("error", (link as SuppressedError).error, indent);
      }
    }
    if ("cause" in error) lines += describe("cause", error.cause, indent);
  } catch {}
  if (length > MAX_LATEST_ERRORS) lines += `${indent}... ${length - MAX_LATEST_ERRORS} more`;
  if (length) lines += describe("suppressed", link, indent);
  return lines;
};

/** The `stack` of a SuppressedError: its name and message, its causes, and last its own frames. */
export const report = (error: Error, trace: Error): string => {
  // A cause's `stack` has led back here.
  if (isReporting) return "";
  isReporting = true;
  openedErrors = 0;
  try {
    // The first frame is the constructor's.
    return [error + describeCauses(error, "\n  "), ...framesOf(trace).slice(1)].join("\n");
  } finally {
    isReporting = false;
  }
};
