// A `const` on a factory that the rest of its file calls under `using`.
import { testRule } from "./support.js";

const given = `import { Conn } from "./conn.js";
  import { spawn } from "node:child_process";
  import { createReadStream } from "node:fs";
  import { PassThrough } from "node:stream";
  import { text } from "node:stream/consumers";
  import { pipeline } from "node:stream/promises";
  import { vi } from "vitest";
  const pool = new Map<number, Conn>();
  const lend = (key: number): Conn => pool.get(key) as Conn;
  declare function handle(key: number): Conn;
  declare function handle(key: string): Conn;
  declare function handleLater(key: number): Promise<Conn>;
  declare class Browser { newPage(): Conn; [Symbol.dispose](): void }
  declare class Other { handle(key: number): Conn }
  declare class Builder { named(name: string): this; [Symbol.dispose](): void }
  type Result<T> = { unwrap(): T };
  declare function tryHandle(key: number): Result<Conn>;
  declare function unwrap<T>(result: Result<T>): T;
  const kept: unknown[] = [];
  function remember<T>(value: T): T { kept.push(value); return value; }`;

/** A function with one `using` of a value, and then one `const`. */
const afterUsing = (head, value, rest = "b.read();", other = value) =>
  `${head} { ${head.startsWith("async") ? "await " : ""}using a = ${value}; a; const b = ${other}; ${rest} }`;

const byHabit = (code, factory) => ({
  code,
  errors: [{ message: new RegExp(`this file mostly disposes the result of \`${factory}\``) }],
});

testRule("a file's habit", {
  given,
  invalid: [
    byHabit(
      afterUsing(
        "function chainedSpy()",
        'vi.spyOn(Math, "random")',
        "b.mockClear();",
        'vi.spyOn(Math, "random").mockReturnValue(1)',
      ),
      "spyOn",
    ),
    byHabit(afterUsing("async function stream()", 'createReadStream("a")'), "createReadStream"),
    byHabit(afterUsing("function borrowed()", "lend(1)"), "lend"),
    byHabit(afterUsing("async function unknown()", "await handleLater(1)"), "handleLater"),
    byHabit(afterUsing("function overloaded()", "handle(1)", "b.read();", 'handle("a")'), "handle"),
    byHabit(afterUsing("function child(browser: Browser)", "browser.newPage()"), "newPage"),
    byHabit(afterUsing("function timer()", "setInterval(() => {})", "b.hasRef();"), "setInterval"),
    byHabit(afterUsing("function spy()", 'vi.spyOn(console, "log")', "b.mockClear();"), "spyOn"),
    byHabit(
      afterUsing(
        "function wrapped()",
        "unwrap(tryHandle(1))",
        "b.read();",
        "tryHandle(2).unwrap()",
      ),
      "tryHandle",
    ),
    byHabit(
      `function twoToOne() { using a = handle(1), b = handle(2); const c = handle(3), d = handle(4);
        c.read(); return d; }`,
      "handle",
    ),
    byHabit(
      `type Fixtures = { page(key: number): Conn };
      function first({ page }: Fixtures) { using a = page(1); }
      function second({ page }: Fixtures) { const b = page(1); b.read(); }`,
      "page",
    ),
    byHabit(
      `${afterUsing("function besideStacks(stack: DisposableStack)", "handle(1)")}
      function owned(stack: DisposableStack) { const c = stack.use(handle(1)), d = stack.use(handle(2)); }`,
      "handle",
    ),
  ],
  valid: [
    afterUsing(
      "function allRestored()",
      'vi.spyOn(console, "log")',
      "b.mockClear(); vi.restoreAllMocks();",
    ),
    afterUsing("async function piped()", 'createReadStream("a")', "b.pipe(process.stdout);"),
    afterUsing("async function pipedTo()", "new PassThrough()", "process.stdin.pipe(b);"),
    afterUsing(
      "async function inPipeline()",
      "new PassThrough()",
      "await pipeline(process.stdin, b);",
    ),
    afterUsing("async function consumed()", 'createReadStream("a")', "return await text(b);"),
    afterUsing("function lastingTimer()", "setTimeout(() => {})", "b.unref();"),
    afterUsing("function detached()", 'spawn("a")', "b.unref();"),
    "function alone() { const b = handle(1); b.read(); }",
    "function tie() { using a = handle(1); const b = handle(2), c = handle(3); b.read(); return c; }",
    "function variable() { using a = handle(1); let b = handle(2); b.read(); }",
    afterUsing("function sameName(other: Other)", "handle(1)", "b.read();", "other.handle(1)"),
    afterUsing("function ended()", "handle(1)", "b.read(); b[Symbol.dispose]();"),
    afterUsing("function returned()", "handle(1)", "b.read(); return b;"),
    afterUsing("function stored()", "handle(1)", "kept.push(b);"),
    afterUsing("function cleared()", "setTimeout(() => {})", "clearTimeout(b);"),
    afterUsing("function restored()", 'vi.spyOn(console, "log")', "b.mockRestore();"),
    afterUsing(
      "function used(stack: DisposableStack)",
      "handle(1)",
      "b.read();",
      "stack.use(handle(1))",
    ),
    afterUsing("function remembered()", "handle(1)", "b.read();", "remember(handle(1))"),
    afterUsing("function orGiven(conn?: Conn)", "handle(1)", "b.read();", "conn ?? handle(1)"),
    afterUsing("function lookedUp(mine: Map<1, Conn>)", "mine.get(1)", "b?.read();", "pool.get(1)"),
    afterUsing("function chained(it: Builder)", 'it.named("a")', 'b.named("b");'),
    afterUsing(
      "function otherWrapped()",
      "unwrap(tryHandle(1))",
      "b.read();",
      "unwrap(kept[0] as Result<Conn>)",
    ),
    { code: afterUsing("function ignored()", "handle(1)"), options: [{ ignoreTypes: ["Conn"] }] },
  ],
});
