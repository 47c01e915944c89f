// Node's own disposable types, many of which are meant to last or end by themselves.
import { testRule } from "./support.js";

testRule("servers", {
  given: `import { createServer } from "node:http";
    import { once } from "node:events";`,
  valid: [
    "async function main() { const server = createServer(); server.listen(80); }",
    'async function serveOnce() { const server = createServer(); await once(server.listen(0), "listening"); }',
    "const lasting = createServer(); lasting.listen(0);",
  ],
  invalid: ["function neverListens() { const server = createServer(); return server.listening; }"],
});

testRule("servers that a helper starts, and sockets", {
  given: `import { createServer } from "node:https";
    import { createSocket } from "node:dgram";
    import { type Server } from "node:https";
    declare function createApiServer(): Promise<Server>;
    const start = () => { const server = createServer(); server.listen(443); return server; };`,
  valid: [
    'function chained() { createServer().listen(443).on("error", () => {}); }',
    "function throughHelper() { const server = start(); server.address(); }",
    "async function fromAPackage() { const server = await createApiServer(); server.address(); }",
    'function bound() { const socket = createSocket("udp4"); socket.bind(53); }',
  ],
});

testRule("files, readers and workers", {
  given: `import { Worker } from "node:worker_threads";
    import { createInterface } from "node:readline";
    import { createReadStream } from "node:fs";
    import { once } from "node:events";
    import { open } from "node:fs/promises";
    import { opendir } from "node:fs/promises";
    import { pipeline } from "node:stream/promises";`,
  valid: [
    'async function names() { const dir = await opendir("."); for await (const entry of dir) entry.name; }',
    'async function lines() { const file = await open("x"); for await (const line of file.readLines()) line.length; }',
    'async function print() { const file = await open("x"); await pipeline(file.createReadStream(), process.stdout); }',
    'async function scan() { const reader = createInterface({ input: createReadStream("x") }); for await (const line of reader) line.length; }',
    'async function work() { const worker = new Worker("x"); await once(worker, "exit"); }',
    'async function streamed() { (await open("x")).createReadStream().pipe(process.stdout); }',
    'async function prompt() { const reader = createInterface({ input: process.stdin }); reader.on("line", () => {}); await 1; }',
    'async function background() { const worker = new Worker("x"); worker.on("message", () => {}); await 1; }',
    'async function webStream() { const file = await open("x"); return file.readableWebStream(); }',
    'async function leftToRun() { const worker = new Worker("x"); worker.postMessage(1); await 1; }',
    'async function closed() { const file = await open("a"); try { return (await file.stat()).size; } finally { await file.close(); } }',
  ],
  invalid: [
    {
      code: 'async function firstLine() { const file = await open("a"); return (await file.readFile("utf8")).split(" ")[0]; }',
      errors: [{ message: /Declare it with `await using`/ }],
    },
  ],
});

testRule("types that are seldom disposed", {
  given: `import { createReadStream } from "node:fs";
    import { open } from "node:fs/promises";
    import { spawn } from "node:child_process";`,
  valid: [
    "function timer() { const timer = setTimeout(() => {}, 1); return timer.hasRef(); }",
    "function droppedTimers() { setInterval(() => {}, 1).unref(); setImmediate(() => {}); }",
    'function child() { const child = spawn("ls"); return child.pid; }',
    'function stream() { const input = createReadStream("a"); return input.path; }',
    'function iterators() { const keys = new Map<string, number>().keys(); const matches = "a".matchAll(/a/g); return [keys.next(), matches.next()]; }',
    {
      code: "async function ignored() { const file = await open('a'); await file.stat(); }",
      options: [{ ignoreTypes: ["FileHandle"] }],
    },
  ],
  invalid: [
    {
      code: "function checked() { const timer = setTimeout(() => {}, 1); return timer.hasRef(); }",
      options: [{ checkTypes: ["Timeout"] }],
    },
    {
      code: "function checkedAndDropped() { setInterval(() => {}, 1).unref(); }",
      options: [{ checkTypes: ["Timeout"] }],
    },
  ],
});

testRule("a user's types with the same names", {
  given: `class Server { listen() {} [Symbol.dispose]() {} }
    class Timeout { ref() {} [Symbol.dispose]() {} }`,
  invalid: [
    "function namedLikeNodesServer() { const server = new Server(); server.listen(); }",
    "function namedLikeNodesTimer() { const timer = new Timeout(); timer.ref(); }",
  ],
});
