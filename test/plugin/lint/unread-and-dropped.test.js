// A resource that has no variable, or whose variable nothing reads.
import { testRule } from "./support.js";

testRule("a variable that nothing reads", {
  given: `import { Conn, connect } from "./conn.js";
    declare const timeline: { phase(): Disposable & { id: number } };
    declare const mutex: { hold(key: string): Conn };
    declare function later(): Promise<void>;
    declare function createTimer(tick: () => void): Disposable;
    declare function onChange(listener: () => void): Disposable;
    declare function serve(root: string): Promise<void>;
    declare function acquireLock(): Disposable;`,
  valid: ["function passedThrough(stack: DisposableStack) { const _conn = stack.use(connect()); }"],
  invalid: [
    "function guardThatNothingReads() { const _phase = timeline.phase(); }",
    'function unreadGuard() { const guard = mutex.hold("a"); }',
    "function guardOfAnother(conn: Conn) { const _conn = conn; }",
    "function guardOfLaterWork() { const _guard = connect(); return later(); }",
    "function subscription() { const subscription = createTimer(() => {}); }",
    'async function subscribes() { const subscription = onChange(() => {}); await serve("."); }',
    'async function safeGuard() { const _lock = acquireLock(); await serve("."); }',
  ],
});

testRule("a result that is dropped", {
  given: `import type { MessagePort } from "node:worker_threads";
    import { disposable } from "erm-polyfill/toolkit";
    import { listen } from "erm-polyfill/toolkit/web";
    import { connect } from "./conn.js";
    declare function createSession(port: MessagePort): Disposable;
    declare class File { read(): string; close(): void; withMode(mode: string): this; on(type: string, listener: () => void): this; parent(): File; [Symbol.dispose](): void }
    declare function openFile(): File;
    declare class Link { send(): Promise<void>; [Symbol.asyncDispose](): Promise<void> }
    declare function connectLink(): Promise<Link>;`,
  valid: [
    "function disarmed() { using stack = new DisposableStack(); const conn = stack.use(connect()); stack.move(); return conn; }",
    "function onPurpose() { void openFile(); }",
    'function endsWithASignal(signal: AbortSignal) { listen(new EventTarget(), "ping", () => {}, { signal }); }',
  ],
  invalid: [
    "function startedLast() { connect(); }",
    'function servesAPort(port: MessagePort) { createSession(port); console.log("ready"); }',
    'function beforeAResult() { connect(); return "started"; }',
    'function hasNoVariable() { connect(); console.log("started"); }',
    "async function awaited() { await connectLink(); }",
    "function unawaited() { connectLink(); }",
    "function moved(stack: DisposableStack) { stack.move(); }",
    "function ours() { disposable(() => {}); }",
    "function onlyRead() { openFile().read(); }",
    "function inABranch(flag: boolean) { if (flag) openFile(); }",
  ],
});
