// Which methods end a resource.
import { testRule } from "./support.js";

testRule("by a method's name or body", {
  given: `import { Conn } from "./conn.js";
    class Writer { rows = 0; #isDirty = false; async put() { this.rows++; } async commit() { this.rows = 0; } async flush() {} async [Symbol.asyncDispose]() { console.log(this.#isDirty); } }
    class Transaction { #isOpen = true; commit() { this.#finish(); } begin() { this.#isOpen = true; } #finish() { this.#isOpen = false; } [Symbol.dispose]() { if (this.#isOpen) this.#isOpen = false; } }
    class Ticker { #id = 0; halt() { clearInterval(this.#id); } [Symbol.dispose]() { clearInterval(this.#id); } }
    class Outer extends Conn { seal() { this[Symbol.dispose](); } }
    class Wrapped { constructor(readonly inner: { commit(): void; rollback(): void }) {} save() { this.inner.commit(); } [Symbol.dispose]() { this.inner.rollback(); } }
    class Debouncer { timer?: { stop(): void }; poke() { this.timer?.stop(); this.timer = createTimer(); } [Symbol.dispose]() { this.timer?.stop(); } }
    declare function createTimer(): { stop(): void };
    interface Batch extends Disposable { commit(): void }
    class Queued implements Batch { commit() { console.log("sent"); } [Symbol.dispose]() { console.log("freed"); } }
    interface Lease extends Disposable { giveBack(): void }
    const createLease = (): Lease => { let isOut = true; return { giveBack() { isOut = false; }, [Symbol.dispose]() { if (isOut) console.log("late"); } }; };
    const createBatch = (): Batch => new Queued();
    class Codec extends Conn { freeContext() {} releaseBuffers() {} closep() {} closed() { return false; } }
    class Printer { #hasStarted = false; write() { this.#hasStarted = true; } [Symbol.dispose]() { if (this.#hasStarted) console.log("done"); } }`,
  valid: [
    "function committedBehindAnInterface() { const batch = createBatch(); batch.commit(); }",
    "function committedInAClass() { const transaction = new Transaction(); transaction.commit(); }",
    "function callsTheDisposer() { const outer = new Outer(); outer.seal(); }",
    "function freed() { const codec = new Codec(); codec.freeContext(); }",
    "function released() { const codec = new Codec(); codec.releaseBuffers(); }",
    "function closedWithASuffix() { const codec = new Codec(); codec.closep(); }",
  ],
  invalid: [
    "async function leaksThoughFlushed() { const writer = new Writer(); await writer.flush(); }",
    "function leaksThoughItSetsState() { const transaction = new Transaction(); transaction.begin(); }",
    "function leaksThoughItRestarts() { const debouncer = new Debouncer(); debouncer.poke(); }",
    "function leaksThoughItSetsAFlag() { const lease = createLease(); lease.giveBack(); }",
    "function leaksThoughItDoesTheSameWork() { const ticker = new Ticker(); ticker.halt(); }",
    "function leaksThoughItEndsAPart() { const wrapped = new Wrapped({ commit() {}, rollback() {} }); wrapped.save(); }",
    "function leaksThoughItAsks() { const codec = new Codec(); return codec.closed(); }",
    "function leaksThoughItWrites() { const printer = new Printer(); printer.write(); }",
  ],
  strictOnly: [
    "async function committed() { const writer = new Writer(); await writer.put(); await writer.commit(); }",
  ],
});

testRule("by the disposer", {
  given: `import { Conn, connect } from "./conn.js";
    class Cursor extends Conn { endOffset = 0; removeFilter() {} }
    class Session { halt() {} [Symbol.dispose]() { this.halt(); } }
    class Value extends Conn { dispose() {} consume() { this.dispose(); } }`,
  valid: [
    "function byWhatTheDisposerCalls() { const session = new Session(); session.halt(); }",
    "function consumed() { new Value().consume(); }",
    "function disposed() { const conn = connect(); conn[Symbol.dispose](); }",
  ],
  invalid: [
    "function methodIsNoDisposal() { const conn = connect(); conn.moveTo(1); }",
    "function namesThatEndNothing() { const cursor = new Cursor(); cursor.removeFilter(); return cursor.endOffset; }",
    "function oneOfTwo() { let kept: Conn | undefined; let lost: Conn | undefined; try { kept = connect(); lost = connect(); lost.read(); } finally { kept?.[Symbol.dispose](); } }",
  ],
});
