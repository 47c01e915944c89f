/** Every commit that counts as released, oldest first. */
export const releases = ["c6bf7bf", "c4cad4c", "a6d9c16"];

/**
 * Where today's package differs from a release on purpose.
 * - `tests`: how the titles end of the release's own tests that fail for this reason.
 * - `situation`: what the interpreter notes in a generated program that may go otherwise.
 *
 * A title or a situation that no longer shows fails the check too. An entry with neither is beyond
 * what the check runs, and has its test among today's.
 */
export const differences = [
  {
    from: "c6bf7bf",
    reason: "The text of `stack` is not API.",
    tests: [
      "a SuppressedError's stack copes with any cause",
      "a SuppressedError's stack shows both causes with their traces",
      "making the error formats no trace, so a failing hook loses no cleanup",
    ],
  },
  {
    from: "c6bf7bf",
    reason: "In disposeAsync(), a pool must not close under a newer connection that is closing.",
    situation: "a disposal while a newer member is closing",
  },
  {
    from: "c6bf7bf",
    reason:
      "A resource can be added again as soon as its disposer has ended. It was passed over, and never disposed, until the whole call had.",
    situation: "a closed resource is added again",
  },
  {
    from: "c6bf7bf",
    reason:
      "A disposal that a disposer begins during clear(), and returns, waits for the other members.",
    situation: "a disposer returns the disposal during a clear",
  },
  {
    from: "c6bf7bf",
    reason:
      "`within` refuses a promise from a manager. Its scope ended in silence before the work had.",
  },
  {
    from: "c6bf7bf",
    reason:
      "`attach` refuses a target whose async disposer is fixed. `await using` skipped the cleanup.",
  },
  {
    from: "c4cad4c",
    reason: "The text of `stack` is not API.",
    tests: ["a SuppressedError's stack copes with any cause"],
  },
  {
    from: "c4cad4c",
    reason:
      "Wording: it is `within` that cannot wait for a reentrant's exit, so the message names it.",
    tests: ["within refuses a plain exit that returns a promise"],
  },
  {
    from: "c4cad4c",
    reason: "In React Native a proxy or a copy of a stack is no stack, as in the standard.",
  },
  {
    from: "c4cad4c",
    reason:
      "Of `attach` and `attachAsync` on one target, one that succeeds is the last. Two closed it twice.",
  },
  {
    from: "c4cad4c",
    reason:
      "clear() waits only for the disposals that it starts. It hung on a member that never closes.",
    situation: "a clear while a newer member is closing",
    tests: [
      "async: in clear, older members wait for newer ones that are still closing",
      "with 'disposeAsync' OwnerSet disposes each resource once and in order, or hands it back",
      "with 'disposeAsync' OwnerMap disposes each resource once and in order, or hands it back",
    ],
  },
  {
    from: "c4cad4c",
    reason: "In clear(), older members wait for a disposer that begins the disposal and works on.",
    situation: "a disposer begins the disposal during a clear",
  },
  {
    from: "c4cad4c",
    reason: "The console shows a set inside itself as a cycle, which it unrolled without end.",
    tests: ["console.log shows whether an owner is disposed, and what it holds"],
  },
];
