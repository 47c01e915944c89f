import { SuppressedError } from "../suppressed-error/suppressed-error.js";

/** The earlier and the later error, if this is a SuppressedError of any make or realm. */
export const causesOf = (thrown: unknown): [unknown, unknown] | undefined => {
  const value = thrown as SuppressedError;
  try {
    const isSuppressedError =
      value instanceof SuppressedError ||
      [value as Error, (value as Error).constructor].some((it) => /SuppressedError$/.test(it.name));
    if (isSuppressedError && "suppressed" in value) return [value.suppressed, value.error];
  } catch {
    // Anything can be thrown. What cannot be read is one error.
  }
  return undefined;
};

/**
 * Lists all errors inside a SuppressedError, from first to last. Any other value gives a list of
 * one.
 * @example
 * try { stack.dispose(); } catch (error) { errorsOf(error).forEach((each) => log.error(each)); }
 */
export const errorsOf = (error: unknown): unknown[] => {
  const errors: unknown[] = [];
  // A tree that comes up twice, or inside itself, is opened once.
  const opened = new Set<unknown>();
  const pending = [error];
  while (pending.length) {
    const next = pending.pop();
    const causes = causesOf(next);
    if (!causes) {
      errors.push(next);
    } else if (!opened.has(next)) {
      opened.add(next);
      pending.push(causes[1], causes[0]);
    }
  }
  return errors;
};
