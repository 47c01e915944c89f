// What a function's name says about the resources that it gives, takes or ends.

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
  add adopt append assign attach cache cleanup clear(Immediate|Interval|Timeout) close create(Read|Write)Stream defer define destroy dispatch
  dispose emit enqueue free insert keep manage next own post provide push put register release resolve save
  send set share splice store take track unshift use`);

/**
 * It ends its receiver. The verbs that seldom mean anything else may go on, as in `freeContext`.
 * `commit` hides a few leaks, but without it each committed transaction would be reported.
 */
export const ENDS: RegExp = new RegExp(
  [
    exactly(
      "asyncDispose commit done exit finalize kill mockRestore quit remove restore unlock unsubscribe",
    ),
    startingWith(`
      abort cancel cleanup cleanUp close close[a-ce-z] destroy disconnect dispose end finish free release rollback
      shutdown stop teardown terminate \\w+And(Close|Dispose)`),
  ]
    .map(({ source }) => source)
    .join("|"),
);

/** It passes its receiver's resources on. */
export const MOVES: RegExp = exactly("detach move unwrap");

/** It has a function called later. */
export const LISTENS: RegExp = /^(on|once|add(Event)?Listener|subscribe|on[A-Z]\w*)$/;

/** It calls its callback after it has returned. */
export const RUNS_LATER: RegExp = /^(set|queue|request)[A-Z]|^(then|catch|finally|nextTick)$/;
