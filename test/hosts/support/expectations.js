import { expect } from "vitest";

/** A report of `install()` with one status throughout. */
export const all = (status) => ({
  dispose: status,
  asyncDispose: status,
  SuppressedError: status,
  DisposableStack: status,
  AsyncDisposableStack: status,
  iteratorDispose: status,
  asyncIteratorDispose: status,
});

export const symbolsKept = { ...all("installed"), dispose: "kept", asyncDispose: "kept" };

/** Exactly the listed cases fail, so that a list which goes stale fails too. */
export function expectSuite({ passed, failures }, expectedFailures = []) {
  expect(Object.keys(failures).sort(), JSON.stringify(failures, null, 2)).toEqual(
    [...expectedFailures].sort(),
  );
  expect(passed).toBeGreaterThan(30);
}

export const forBothStacks = (title) => [
  `DisposableStack ${title}`,
  `AsyncDisposableStack ${title}`,
];

export const lostOnMove = forBothStacks(
  "gives a resource whose getter moves the stack to the new stack",
);

export const v8Deviations = [...lostOnMove, "the async iterator disposer passes no argument"];
