// What a name says about a function, where its types and its body do not.

const wordsOf = (words: string): string => words.trim().split(/\s+/).join("|");
const startingWith = (words: string): RegExp => new RegExp(`^[#_]*(${wordsOf(words)})(?![a-z])`);
const exactly = (words: string): RegExp => new RegExp(`^[#_]*(${wordsOf(words)})(Sync|Async)?$`);

/** It gives its caller something new. */
export const ACQUIRES: RegExp = startingWith(`
  acquire allocate begin borrow checkout clone connect create dup duplicate fork launch lease lock make
  move new open spawn startSession startTransaction`);

/** It gives what something else keeps. */
export const LOOKS_UP: RegExp = startingWith(`
  as at cached current default deref ensure find first get inject last lookup peek resolve shared use`);

/** It keeps the result of its callback. */
export const REMEMBERS: RegExp = /absent|cache|lazy|memo|once|singleton/i;

/** It keeps its argument, or ends it. */
export const TAKES: RegExp = startingWith(`
  add adopt append assign attach cache cleanup close defer define destroy dispatch dispose emit enqueue
  free insert keep next own post provide push put register release resolve save send set share store
  track unshift use`);

/** It ends its receiver. */
export const ENDS: RegExp = exactly(`
  abort asyncDispose cancel cleanup cleanUp close commit destroy disconnect dispose done end exit finalize
  finish free kill quit release remove restore rollback shutdown stop teardown terminate unlock unsubscribe`);

/** It may end its receiver, as `endSession` does. */
export const MAY_END: RegExp = startingWith(`
  abort cancel close commit destroy disconnect dispose end finish release rollback shutdown stop
  terminate \\w+And(Close|Dispose)`);

/** It releases its argument. */
export const RELEASES: RegExp = startingWith(
  "clear close delete free release remove rename rm unlink",
);

/** It passes its receiver's resources on. */
export const MOVES: RegExp = exactly("detach move unwrap");

/** It has a function called later. */
export const LISTENS: RegExp = /^(on|once|add(Event)?Listener|subscribe|on[A-Z]\w*)$/;

/** It gives data that it has read from its receiver. */
export const READS: RegExp = startingWith(
  "count evaluate fetch json query read readdir stat text version",
);

/** A function of the language that is done with a callback when it returns. */
export const CALLS_AT_ONCE: RegExp = exactly(`
  Promise every filter find findIndex findLast findLastIndex flatMap forEach from map reduce reduceRight
  replace replaceAll some sort toSorted`);
