// Nested reports are reached through the `stack` getter of a cause, so they share this count.
let opened = 0;

/** Any thrown value as text, with its trace. Never throws. */
const describe = (holder: object, key: string | number): string => {
  let text = "?";
  try {
    const value = (holder as Record<string, Error | undefined>)[key];
    text = String(value);
    const stack = value?.stack;
    // V8 starts a trace with the message; JavaScriptCore and SpiderMonkey do not.
    if (stack) text = (stack.startsWith(text) ? "" : `${text}\n`) + stack;
  } catch {}
  return text;
};

/**
 * The `stack` of a SuppressedError: where it was made, then each of its two causes.
 * One report opens eight SuppressedErrors at most, which bounds cycles and long chains alike.
 */
export const report = (error: Error, trace: Error): string => {
  if (opened > 7) return "...";
  const isNested = opened++;
  const cause = (key: string): string =>
    `\n[${key}]: ${describe(error, key)}`.replace(/\n/g, "\n  ");
  const text = (isNested ? error : describe([trace], 0)) + cause("error") + cause("suppressed");
  if (!isNested) opened = 0;
  return text;
};
