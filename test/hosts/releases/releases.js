/** Every commit that counts as released, oldest first. */
export const releases = ["c6bf7bf", "c4cad4c", "a6d9c16", "7d4f718", "c18d5fa", "ebc78d2"];

// Tests that spell out the layout of `stack`.
const anyCause = "a SuppressedError's stack copes with any cause";
const bothCauses = "shows both causes with their traces";
const longChain = "a chain 100,000 deep through .error prints briefly";
/** Those that every release but the first has. */
const laterLayoutOfStack = [
  anyCause,
  "making the error formats no trace, so a failing hook loses no cleanup",
  "starts with its name, and ends with its own frames",
  "shows objects, and chains of causes",
  "and later reports are whole",
];

/**
 * Where today's package differs from a release on purpose.
 * - `tests`: how the titles end of the release's own tests that fail for this reason.
 * - `situation`: what the interpreter notes in a generated program that may go otherwise.
 * - `endsSooner`: late arrivals are not compared microtask by microtask.
 * - `typeError`: code that no longer compiles, and the replacement that mends it.
 *
 * A title or a situation that no longer shows fails the check too. An entry with none of these is
 * beyond what the check runs, and has its test among today's.
 */
export const differences = [
  {
    from: "c6bf7bf",
    reason: "The text of `stack` is not API.",
    tests: [anyCause, bothCauses, longChain],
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
    tests: [
      ...laterLayoutOfStack,
      longChain,
      "leaves later ones whole, and the trace limit as it was",
    ],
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
  ...["c6bf7bf", "c4cad4c"].flatMap((from) => [
    {
      from,
      reason:
        "`withinAsync` awaits what a reentrant's exit returns, as for any manager. A lazy commit was never run.",
      situation: "a reentrant's exit returns a thenable to withinAsync",
    },
    {
      from,
      reason:
        "Since a6d9c16, the disposal of an empty container ends at once, and no later arrival can make it hang. The failure of such an arrival is an unhandled rejection.",
      situation: "a resource arrives just after the disposal of an empty owner has begun",
    },
    {
      from,
      reason:
        "Since a6d9c16, a disposal ends a microtask or more sooner, and takes no arrival after that.",
      endsSooner: true,
    },
    {
      from,
      reason:
        "Since a6d9c16, the async tools return a `WatchableResource`. No one type serves the programs of all three releases, so a variable that is reassigned needs the annotation `AsyncResource`.",
      typeError: {
        code: `import { type AsyncResource, asyncDisposable } from "erm-polyfill/toolkit";
          declare const other: AsyncResource;
          let resource = asyncDisposable(() => {});
          resource = other;`,
        mend: ["let resource", "let resource: AsyncResource"],
      },
    },
  ]),
  {
    from: "a6d9c16",
    reason: "The text of `stack` is not API.",
    tests: [
      ...laterLayoutOfStack,
      "leaves later ones whole",
      longChain,
      "no line of a cause's message passes for a frame",
      "and shows an error of any realm",
    ],
  },
  {
    from: "a6d9c16",
    reason:
      "`attach` ignores what its cleanup returns. It ran a thenable, and made a caught rejection unhandled.",
    situation: "the cleanup of attach returns something",
  },
  {
    from: "7d4f718",
    reason: "The text of `stack` is not API.",
    tests: [
      ...laterLayoutOfStack,
      "leaves later ones whole",
      "and shows an error of any realm",
      "so that none is cut in two",
      bothCauses,
    ],
  },
  {
    from: "7d4f718",
    reason:
      "As in a6d9c16, a disposal takes a resource that arrives a few microtasks after its last member has closed. That resource's error was an unhandled rejection.",
  },
  ...releases.slice(0, 4).map((from) => ({
    from,
    reason:
      "Node 23 has the engine's own symbols in every context, so the test's Node 23 without them does not exist.",
    tests: ["are Node's inside Node 23.11.1"],
  })),
  ...releases.slice(0, 5).flatMap((from) => [
    {
      from,
      reason:
        "If the cleanup of `attach` has ended a stream, the disposal waits until the data is written. It dropped the data. So a dead peer now delays it by 30 seconds, as does one that keeps replying. One that stays open delays it by a second.",
    },
    {
      from,
      reason:
        "`attach` rejects with a stream's failed write, even if its code is EBADF, and warns if it drops data. Both were silent.",
    },
  ]),
  ...releases.map((from) => ({
    from,
    reason:
      "`attach` waits a second or two for the reader of a transform or a duplex, and 30 seconds for a transform whose callback never comes. An unread transform's own error rejects the disposal. Not to wait lost the data of a late reader.",
  })),
  {
    from: "ebc78d2",
    reason: "A peer's heartbeats caused a warning of lost data, although all had been written.",
    tests: ["waits for a peer that replies for Infinity seconds, up to 30"],
  },
  {
    from: "c18d5fa",
    reason:
      "As in 7d4f718, an external package may run before the polyfill in a build that must be one file. The build had a second file.",
  },
];
