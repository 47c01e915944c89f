// The text of a SuppressedError's `stack`.
import {
  MAX_CAUSE_FRAMES,
  MAX_CHAIN_LENGTH,
  MAX_LATEST_ERRORS,
  MAX_OPENED_ERRORS,
} from "./limits.js";
import { isError, shorten, textOf } from "./text-of.js";

/** How many errors the report in progress has opened, its own included. It is 0 between reports. */
let openedErrors = 0;

const indent = (text: string): string => text.replace(/\n/g, "\n  ");

/**
 * Each frame, with the line break before it. Other lines may hold text that was meant to be hidden.
 */
const framesOf = (error: Error): string[] => {
  try {
    const stack = `\n${error.stack}`.replace(`: ${error.message}`, "");
    return (
      // V8 and Hermes write `    at name (place)` or `    at file:1:2`.
      stack.match(/\n +at .*(:\d+:\d+|[)>])$/gm) ||
      // The other engines write `name@file:1:2` or `name@[native code]`.
      stack.match(/\n[^\n:@]*@.*(:\d+:\d+|])$/gm) ||
      []
    );
  } catch {
    return [];
  }
};

/** The lines for one cause: its message, where it was made, and its own causes. */
const describe = (label: string, value: unknown): string => {
  let text = textOf(value);
  try {
    if (isError(value)) {
      text += framesOf(value).slice(0, MAX_CAUSE_FRAMES).map(shorten).join("");
      text += openedErrors++ <= MAX_OPENED_ERRORS ? describeCauses(value) : "\n...";
    }
  } catch {}
  return `\n[${label}]: ${indent(text)}`;
};

/** Of a chain of SuppressedErrors: the latest errors, a count of the rest, and the first. */
const describeCauses = (error: Error): string => {
  let text = "";
  let link: unknown = error;
  let length = 0;
  try {
    while (
      isError(link) &&
      // The message of a later link is not shown, so an error of another name must end the chain.
      (!length || link.name === "SuppressedError") &&
      "error" in link &&
      "suppressed" in link &&
      length < MAX_CHAIN_LENGTH
    ) {
      if (length++ < MAX_LATEST_ERRORS) text += describe("error", (link as SuppressedError).error);
      link = link.suppressed;
    }
    if ("cause" in error) text += describe("cause", error.cause);
  } catch {}
  if (length > MAX_LATEST_ERRORS) text += `\n... ${length - MAX_LATEST_ERRORS} more`;
  if (length) text += describe("suppressed", link);
  return text;
};

/** The `stack` of a SuppressedError: its name and message, its causes, and last its own frames. */
export const report = (error: Error, trace: Error): string => {
  // A cause's `stack` has led back here.
  if (openedErrors) return "";
  try {
    openedErrors++;
    // The first frame is the constructor's.
    return error + indent(describeCauses(error)) + framesOf(trace).slice(1).join("");
  } finally {
    openedErrors = 0;
  }
};
