// Whether a function gives a resource away, or only lends it.
import { testRule } from "./support.js";

testRule("what takes a resource", {
  given: `import { type DisposableMap, type DisposableSet, own } from "erm-polyfill/toolkit";
    import { Conn, connect } from "./conn.js";
    const ok = <T,>(value: T) => ({ ok: true as const, value });
    declare class File { read(): string; close(): void; withMode(mode: string): this; on(type: string, listener: () => void): this; parent(): File; [Symbol.dispose](): void }
    declare function openFile(): File;`,
  valid: [
    "function inATimer() { const conn = connect(); setInterval(() => conn.read(), 1); }",
    'function inAMap(all: Map<string, Conn>) { const conn = connect(); all.set("a", conn); }',
    "function resolved() { return new Promise<Conn>((done) => { const conn = connect(); done(conn); }); }",
    "function wrapped() { const conn = connect(); return ok(conn); }",
    "function* yielded() { const file = openFile(); yield file; }",
    "function stored(holder: { file?: File }) { const file = openFile(); holder.file = file; }",
    "function* listed() { const file = openFile(); yield [file]; }",
    "function used(stack: DisposableStack) { const file = openFile(); stack.use(file); }",
    "function adopted(stack: DisposableStack) { const file = openFile(); stack.adopt(file, () => {}); }",
    "function member(set: DisposableSet) { const file = openFile(); set.add(file); }",
    "function mapped(map: DisposableMap) { const file = openFile(); map.set(1, file); }",
    "function owned() { const file = openFile(); using _owner = own(file); }",
    "function later() { const file = openFile(); using _later = file; }",
    "function renamed() { const file = openFile(); const alias = file; alias.close(); }",
    "function deferred(stack: DisposableStack) { const file = openFile(); stack.defer(() => file.close()); }",
    "function* captured() { const file = openFile(); yield () => file.read(); }",
    'function returned() { const file = openFile(); return file.withMode("w"); }',
    'function listenedTo() { const file = openFile(); file.on("change", () => {}); }',
    "function asItIsMade() { console.log(openFile()); }",
  ],
  strictOnly: [
    "function movedOn(stack: DisposableStack) { const local = new DisposableStack(); local.use(openFile()); stack.use(local.move()); }",
  ],
});

testRule("an argument", {
  given: `import { createReadStream } from "node:fs";
    import { open } from "node:fs/promises";
    import { type FileHandle } from "node:fs/promises";
    import { Conn, connect } from "./conn.js";
    class Report { constructor(readonly conn: Conn) {} static async build(options: { conn: Conn }) { return new Report(options.conn); } async print() { return this.conn.read(); } }
    class Buffered extends Conn { constructor(readonly inner: Conn) { super(); } }
    class Encoder extends Conn { last?: Conn; encode(frame: Conn) { this.last = frame; } addTrack(track: Conn) { this.last = track; } }
    declare function inspect(conn: Conn): void;
    declare function registerConnection(conn: Conn): void;
    declare function wrap(conn: Conn): { read(): number };
    declare const events: { onOpen(conn: Conn): void };
    const inTurn = async (jobs: (() => Promise<unknown>)[]) => { for (let at = 0; at < jobs.length; at++) await jobs[at](); };
    const eachInTurn = async (jobs: (() => Promise<unknown>)[]) => { for (const job of jobs) await job(); };
    const finishWith = (conn: Conn) => conn[Symbol.dispose]();`,
  valid: [
    "function takenByName(encoder: Encoder) { const track = connect(); encoder.addTrack(track); const conn = connect(); registerConnection(conn); }",
    "function takenByAListener() { const conn = connect(); events.onOpen(conn); }",
    "function disposedByTheCallee() { const conn = connect(); finishWith(conn); }",
    "function itsHolderIsReturned() { const conn = connect(); return new Report(conn); }",
    "function itsWrapperIsReturned() { const conn = connect(); return wrap(conn); }",
    "function itsWrapperIsDisposed() { const conn = connect(); using buffered = new Buffered(conn); buffered.read(); }",
    "function closedInALoop() { const conn = connect(); const all = [conn]; for (const each of all) each[Symbol.dispose](); }",
    "function spliced(all: Conn[]) { const conn = connect(); all.splice(0, 0, conn); }",
    'async function givenToAStream() { const fd = await open("a"); createReadStream("", { fd }).pipe(process.stdout); }',
    'async function handedToAListener(onOpen: (file: FileHandle) => Promise<void>) { const file = await open("a"); await onOpen(file); }',
    "function handedToACallback(done: (conn: Conn) => void) { const conn = connect(); done(conn); }",
    "class Feeder { declare sink: (conn: Conn) => void; feed() { const conn = connect(); this.sink(conn); } }",
  ],
  invalid: [
    "function leaksToAnUnknownCallee() { const conn = connect(); inspect(conn); }",
    "function leaksIntoAPlainObject() { const conn = connect(); new Report(conn).print(); }",
    "async function leaksThroughAFactory() { const conn = connect(); const report = await Report.build({ conn }); await report.print(); }",
    "async function leaksInAListOfCallbacks() { const conn = connect(); await inTurn([async () => conn.read()]); }",
    "async function leaksInALoopOfCallbacks() { const conn = connect(); await eachInTurn([async () => conn.read()]); }",
    "function leaksToAWorker(encoder: Encoder) { const frame = connect(); encoder.encode(frame); }",
    'async function leaksWhenLent(use: (file: FileHandle) => Promise<void>) { const file = await open("a"); await use(file); }',
  ],
});

testRule("a callee's body", {
  given: `import { Conn, connect } from "./conn.js";
    const check = (_: object) => {};
    const setLabel = (_conn: Conn, _label: string) => {};
    const addUp = (conn: Conn) => conn.read() + describe(conn);
    const describe = (conn: Conn) => conn.exitCode;
    const same = <T,>(value: T) => value;
    const closeLater = ({ conn }: { conn: Conn }) => setTimeout(() => conn[Symbol.dispose]());
    const forward = (conn: Conn) => closeLater({ conn });
    declare class Buffered extends Conn { constructor(inner: Conn); }`,
  valid: [
    "function twoCalleesDeep() { const conn = connect(); forward(conn); }",
    "let current: Conn; function keepForLater(conn: Conn) { current = conn; } function kept() { const conn = connect(); keepForLater(conn); }",
  ],
  invalid: [
    "function lentInAnObject() { const conn = connect(); check({ conn }); }",
    'function lentToAKnownBody() { const conn = connect(); setLabel(conn, ""); }',
    "function lentTwoCalleesDeep() { const conn = connect(); addUp(conn); }",
    "function lentAndGivenBack() { const conn = connect(); same(conn).read(); }",
    "function printed() { const conn = connect(); console.log(conn); }",
    "function inACallback() { const conn = connect(); return [1, 2].map(() => conn.read()); }",
    "function inAnAsyncCallback() { const conn = connect(); [1].forEach(async () => { await 1; conn.read(); }); }",
    "function aroundAnother(conn: Conn) { const buffered = new Buffered(conn); buffered.read(); }",
  ],
});

testRule("in JavaScript, a callee whose parameter has no name", {
  file: "script.js",
  given: 'import { connect } from "./conn.js";',
  valid: [
    `/** @param {function(import("./conn.js").Conn): void} callback */
    function run(callback) { const conn = connect(); callback(conn); }`,
  ],
});
