/** A resource that is not disposed, and where it was made. */
export interface Leak {
  /** The class or function that made it, such as `DisposableStack` or `listen`. */
  readonly kind: string;
  /** A path or a URL, as in the host's stack traces. `unknown` if there is no trace. */
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** The trace from there outwards, for a resource that is made in a helper. */
  readonly stack: string;
}

/** V8 and Hermes: `at name (place)` or `at place`. JavaScriptCore and Firefox: `name@place`. */
const FRAME = /^(?:\s*at (?:async )?(?:[^(]*? \((?=.*\)$))?|[^@]*@)(.+?):(\d+)(?::(\d+))?\)?$/;

/**
 * Describes the place `depth` calls out from the function that made `trace`. It keeps only text,
 * because an Error holds on to the receivers of its calls.
 */
export const describePlace = (kind: string, trace: Error, depth: number): Leak => {
  const frames = (trace.stack ?? "")
    .split("\n")
    .filter((line) => FRAME.test(line))
    .slice(depth);
  const [, file = "unknown", line = 0, column = 0] = FRAME.exec(frames[0] ?? "") ?? [];
  return { kind, file, line: Number(line), column: Number(column), stack: frames.join("\n") };
};
