// A `const` stack whose only fate is `move()`, which `recommended` follows along its paths.
import { testRule } from "./support.js";

const withStack = (head, body, Stack = "DisposableStack") =>
  `${head} { const stack = new ${Stack}(); ${body} }`;

const throwing = (code, cause) => ({
  code,
  errors: [{ message: new RegExp(`stays open if \`${cause.replace(/[()]/g, "\\$&")}\` throws`) }],
});

testRule("a stack that can miss its move", {
  given: `import { type Conn, connect } from "./conn.js";
    import { DisposableStack as Ours } from "erm-polyfill";
    declare function check(): void;
    declare const ready: Promise<void>;
    declare class Piece { use(): void; move(): Piece; [Symbol.dispose](): void }`,
  valid: [
    withStack("function empty()", "return stack.move();"),
    withStack(
      "function caught(conn: Conn)",
      "try { stack.use(conn); check(); return stack.move(); } catch (error) { stack.dispose(); throw error; }",
    ),
  ],
  invalid: [
    throwing(
      withStack("function call()", "stack.use(connect()); check(); return stack.move();"),
      "check()",
    ),
    throwing(
      withStack(
        "function second()",
        "stack.defer(check); stack.use(connect()); return stack.move();",
      ),
      "connect()",
    ),
    throwing(
      withStack(
        "function loop(all: 1[])",
        "for (const _ of all) stack.use(connect()); return stack.move();",
      ),
      "connect()",
    ),
    throwing(
      withStack(
        "async function waits()",
        "stack.adopt(1, check); await ready; return stack.move();",
        "AsyncDisposableStack",
      ),
      "await ready",
    ),
    throwing(
      withStack(
        "function ours()",
        "stack.use(connect()).read(); return { all: stack.move() };",
        "Ours",
      ),
      "stack.use(connect()).read()",
    ),
    {
      code: withStack(
        "function early(flag: boolean)",
        "stack.defer(check); if (flag) return; return stack.move();",
      ),
      errors: [{ messageId: "somePaths" }],
    },
  ],
  strictOnly: [
    withStack("function one()", "stack.use(connect()); return stack.move();"),
    withStack("function before()", "check(); stack.defer(check); return stack.move();"),
    withStack(
      "function returnsBefore(flag: boolean)",
      "if (flag) return; stack.defer(check); return stack.move();",
    ),
    withStack(
      "function onlyAdds(conn: Conn)",
      "stack.use(conn); stack.defer(() => check()); stack.adopt(1, () => {}); return stack.move();",
      "Ours",
    ),
    withStack(
      "function addsInALoop(all: Conn[])",
      "for (const each of all) stack.defer(() => each.read()); return stack.move();",
    ),
    withStack("function after()", "stack.use(connect()); void stack.move(); check();"),
    withStack("function returned()", "stack.use(connect()); check(); return stack;"),
    withStack(
      "function alsoDisposed(flag: boolean)",
      "stack.defer(check); check(); if (flag) return stack.move(); stack.dispose();",
    ),
    "function notAStack() { const piece = new Piece(); piece.use(); check(); return piece.move(); }",
  ],
});
