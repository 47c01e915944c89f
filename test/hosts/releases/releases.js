/** The releases that are checked, oldest first: 1.0.0 and 1.0.1. */
export const releases = ["ebc78d2", "347095c"];

/**
 * Where today's package differs from a release on purpose. Without `from`, that is every release.
 * - `tests`: parts of the full titles of the release's own tests that fail for this reason.
 * - `situation`: what the interpreter notes in a generated program that may go otherwise.
 * - `mends`: the upgrade step for the release's typed consumers, each as the old text, the new
 *   text, and the error without it.
 *
 * A title, a situation or an old text that no longer shows fails the check too. An entry with none
 * of these is beyond what the check runs, and has its test among today's.
 */
export const differences = [
  {
    reason: "`attach` refuses an ended stream that can still be read. Each guess lost data.",
    tests: ["a transform ", "a socket that has finished writing "],
  },
  {
    from: "347095c",
    reason: "The same holds for every other duplex.",
    tests: [
      "another duplex ",
      "an HTTP/2 stream that ",
      "a mock duplex is disposed",
      "a half-open socket is disposed",
    ],
  },
  {
    reason: "`attach` has no time limit. It rejects where it dropped data with a warning.",
    tests: [
      "a slow stream is destroyed after 30 seconds without progress, with a warning",
      "a slow stream that other code destroys meanwhile gets the warning",
      "a slow stream that the cleanup does not end is not waited for, and gets the warning",
    ],
  },
  {
    from: "347095c",
    reason: "`recommended` reports a `const` stack that can miss its `move()`. Only `strict` did.",
    tests: ["function beforeMove() { const stack"],
  },
  { reason: "`attach` awaits its cleanup's promise before the target's own async disposer." },
  { reason: '`attach` ignores only the codes for "already closed" that Node\'s disposers give.' },
  { reason: "`attach` changes nothing on a target that it refuses." },
  { reason: "`lock` keeps a thread of Node's alive while it waits. A worker exited without it." },
  { reason: "`recommended` reports a `const` that breaks its file's habit." },
  {
    from: "347095c",
    reason: "With `preserveModules`, four or more modules share a file. Each had a copy.",
    tests: ["`preserveModules`: page"],
  },
  {
    reason: "`withinAsync` refuses a `reentrant`. Scopes that overlapped could commit failed work.",
    situation: "withinAsync gets a reentrant",
  },
  {
    from: "347095c",
    reason: "These are the tests of that use. 1.0.0 has the same files.",
    tests: [
      "async: reentrant tells exit the right outcome",
      "async: within awaits the promise from a reentrant's",
      "async: a reentrant's async exit may pass on the failure of another scope",
      "a reentrant that has exited lets go of its value and its failure",
      "fails with the first entrant, or one that outlives it",
    ],
  },
  {
    reason: "`scope` and `within` have lost a type parameter that did nothing.",
    mends: [["scope<number, never>", "scope<number>", "TS2558"]],
  },
  {
    reason: "`whenDisposed` belongs to `WatchableResource`, and a `LockHandle` is one.",
    mends: [
      ["await resources[2].whenDisposed();", "", "TS2551"],
      ["signal = abortController().signal;", "$& async whenDisposed() {}", "TS2420"],
    ],
  },
];
