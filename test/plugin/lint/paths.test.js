// A resource that stays open on some paths only, which `strict` reports.
import { testRule } from "./support.js";

testRule("a call that may throw", {
  given: `import { connect } from "./conn.js";
    declare function begin(): Promise<AsyncDisposable & { write(): Promise<void>; commit(): Promise<void> }>;`,
  strictOnly: [
    "function byHand() { const conn = connect(); conn.read(); conn[Symbol.dispose](); }",
    "async function noRollback() { const tx = await begin(); await tx.write(); await tx.commit(); }",
  ],
});

testRule("branches, loops and `try`", {
  given: `import { Conn, connect } from "./conn.js";
    declare function openMaybe(): Conn | undefined;
    declare function work(): void;
    declare function afterAll(hook: () => void): void;`,
  valid: [
    "function inFinally() { const conn = connect(); try { return conn.read(); } finally { conn[Symbol.dispose](); } }",
    "function inCatch() { const conn = connect(); try { work(); return conn; } catch (error) { conn[Symbol.dispose](); throw error; } }",
    "function afterCatch() { const conn = connect(); try { work(); } catch {} conn[Symbol.dispose](); }",
    "function assignedInTry() { let conn: Conn | undefined; try { conn = connect(); work(); } finally { if (conn) conn[Symbol.dispose](); } }",
    "function optional() { const conn = openMaybe(); try { work(); } finally { conn?.[Symbol.dispose](); } }",
    'function ifMissing() { const conn = openMaybe(); if (!conn) throw new Error("none"); return conn; }',
    "function ifThere() { const conn = openMaybe(); if (conn !== undefined) { conn[Symbol.dispose](); } work(); }",
    "function deferred(stack: DisposableStack) { const conn = connect(); stack.defer(() => conn[Symbol.dispose]()); work(); }",
    "function bothBranches(flag: boolean) { const conn = connect(); if (flag) return { conn }; conn[Symbol.dispose](); }",
    "function inALoop(all: number[]) { for (const _ of all) { const conn = connect(); try { work(); } finally { conn[Symbol.dispose](); } } }",
    "function underUsing() { using stack = new DisposableStack(); stack.use(connect()).read(); return stack.move(); }",
    "function inPromiseFinally() { const conn = connect(); return conn.query().finally(() => conn[Symbol.dispose]()); }",
    "function underAFlag() { const conn = connect(); let isDone = false; try { work(); isDone = true; return conn; } finally { if (!isDone) conn[Symbol.dispose](); } }",
    "function fixture(before: (hook: () => void) => void, after: (hook: () => void) => void) { let conn: Conn; before(() => { conn = connect(); conn.read(); }); after(() => conn[Symbol.dispose]()); }",
    "function suiteFixture() { const conn = connect(); work(); afterAll(() => conn[Symbol.dispose]()); }",
    "function harmlessCalls() { const conn = connect(); const buffer = Buffer.alloc(Math.max(1, Date.now() % 2)); try { return buffer; } finally { conn[Symbol.dispose](); } }",
    "async function cannotReject(undo: () => Promise<void>) { const conn = connect(); try { work(); return conn; } catch (error) { await undo().catch(() => {}); conn[Symbol.dispose](); throw error; } }",
    "function inAMethod() { const conn = connect(); return { close() { conn[Symbol.dispose](); } }; }",
  ],
  strictOnly: [
    "function leaksOnEarlyReturn(flag: boolean) { const conn = connect(); if (flag) return; conn[Symbol.dispose](); }",
    "function leaksInOneBranch(flag: boolean) { const conn = connect(); if (flag) conn[Symbol.dispose](); }",
    "function leaksBeforeTry() { const conn = connect(); work(); try { conn.read(); } finally { conn[Symbol.dispose](); } }",
    "function leaksInCatch() { const conn = connect(); try { work(); conn[Symbol.dispose](); } catch {} }",
    "function leaksBeforeReturn() { const conn = connect(); work(); return conn; }",
    "function leaksOnThrow(error: unknown) { const conn = connect(); if (error) throw error; return conn; }",
    "function leaksOnContinue(all: number[]) { for (const each of all) { const conn = connect(); if (each) continue; conn[Symbol.dispose](); } }",
    "async function leaksOnAwait(ready: Promise<void>, stack: DisposableStack) { const conn = connect(); await ready; stack.use(conn); }",
    "function* leaksOnYield() { const conn = connect(); yield 1; conn[Symbol.dispose](); }",
    "function leaksOnParse(text: string) { const conn = connect(); JSON.parse(text); return conn; }",
  ],
});
