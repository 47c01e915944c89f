// What comes out of a resource, such as its path or a cursor, and whether that hands it on.
import { testRule } from "./support.js";

testRule("plain data from a resource", {
  given: `import { createWriteStream } from "node:fs";
    import { join } from "node:path";
    import { open } from "node:fs/promises";
    import { readFile as readLater } from "node:fs";
    import { readFile } from "node:fs/promises";
    import { symlink } from "node:fs/promises";
    import { writeFile } from "node:fs/promises";
    import { Conn, connect } from "./conn.js";
    declare function createFolder(): Promise<AsyncDisposable & { path: string; file(name: string): string; save(text: string): Promise<string> }>;
    declare function serve(root: string): Promise<void>;
    class Pinging extends Conn { ping() { setInterval(() => this.read(), 1000); } start() { this.ping(); } }
    const roots: string[] = [];
    const remember = (path: string) => { roots.push(path); };
    const measure = (path: string) => path.length > 0;`,
  invalid: [
    'async function returnsAPath() { const folder = await createFolder(); const file = join(folder.path, "a"); await writeFile(file, ""); return file; }',
    "async function storesAPath() { const folder = await createFolder(); roots.push(folder.path); }",
    "async function storesItInACallee() { const folder = await createFolder(); remember(folder.path); }",
    "async function assignsAPath() { const folder = await createFolder(); process.env.CACHE = `${folder.path}/cache`; }",
    "async function usesItAsAKey(seen: Record<string, boolean>) { const folder = await createFolder(); seen[folder.path] = true; }",
    "async function entersIt() { const folder = await createFolder(); process.chdir(folder.path); }",
    "async function servesIt() { const folder = await createFolder(); await serve(folder.path); }",
    'async function linksToIt() { const folder = await createFolder(); await symlink(folder.path, "latest"); }',
    'async function writesItDown() { const folder = await createFolder(); await writeFile("latest", folder.path + roots[0]); }',
    'async function pathFromAMethod() { const folder = await createFolder(); return folder.file("a"); }',
    'async function pathFromAnAsyncMethod() { const folder = await createFolder(); return await folder.save("a"); }',
    'async function descriptor() { const file = await open("a"); return Number(file.fd); }',
    "function keepsAlive() { const conn = new Pinging(); conn.start(); }",
    "function* yieldsRows() { const conn = connect(); yield conn.rows(); }",
    'async function streamsLater() { const folder = await createFolder(); createWriteStream(folder.path).end("a"); }',
    "async function readsLater() { const folder = await createFolder(); readLater(folder.path, () => {}); }",
    'async function safeSize() { const file = await open("a"); const stats = await file.stat(); return stats.size; }',
    'async function safeText() { const folder = await createFolder(); const file = join(folder.path, "a"); await writeFile(file, ""); return await readFile(file, "utf8"); }',
    "async function safeInACallee() { const folder = await createFolder(); return measure(folder.path); }",
  ],
});

testRule("an object from a resource", {
  given: `import { Conn, connect } from "./conn.js";
    class Folder extends Conn { path = "/tmp/a"; list() { return { next: () => this.read() }; } }
    declare function createLink(): AsyncDisposable & { id: number };
    declare function startServer(data: unknown): Promise<void>;
    let kept: unknown;
    class Pair { near = connect(); far = connect(); [Symbol.dispose]() {} }
    declare function evaluate(): Disposable & { value: Conn };
    declare function createTicker(): Disposable & { stop(): void };
    class Cursor extends Conn { async *[Symbol.asyncIterator]() { yield 1; } async all() { for await (const row of this) return row; } }
    class Client extends Conn { db() { return { query() {} }; } }`,
  valid: [
    "function part() { const pair = new Pair(); return pair.near; }",
    "function throughPart() { const result = evaluate(); result.value[Symbol.dispose](); }",
    "function destructured() { const { stop } = createTicker(); stop(); }",
    "async function drained() { return await new Cursor().all(); }",
    "function throughAHandle() { const client = new Client(); return client.db(); }",
  ],
  invalid: [
    "function itsPath() { const folder = new Folder(); return folder.path; }",
    "function itsPathInText() { const folder = new Folder(); return `${folder.path}/file`; }",
    "function throughAVariable() { const folder = new Folder(); const list = folder.list(); kept = list; }",
    "function floating() { const conn = connect(); conn.query(); }",
    "function cannotAwait() { const link = createLink(); console.log(link.id); }",
    "async function handleToAStranger() { const folder = new Folder(); await startServer(folder.list()); }",
    "function propertyIsNoDisposal() { const conn = connect(); return conn.exitCode; }",
  ],
});

testRule("what a stack's `use` or `adopt` returns", {
  given: `import { AsyncDisposableStack as Ours } from "erm-polyfill";
    import { Conn, connect } from "./conn.js";
    interface Client { release(): void }
    declare const pool: { connect(): Promise<Client> };
    declare const client: Client;
    class Server extends Conn { use(name: string): Client { console.log(name); return client; } }`,
  valid: ['function anotherUse() { const server = new Server(); return server.use("db"); }'],
  invalid: [
    "async function* yielded() { const stack = new AsyncDisposableStack(); yield stack.adopt(await pool.connect(), (it) => it.release()); }",
    "async function returned() { const stack = new AsyncDisposableStack(); return stack.adopt(await pool.connect(), (it) => it.release()); }",
    "function stored(all: { last?: Client }) { const stack = new Ours(); const it = stack.adopt(client, () => {}); all.last = it; }",
    "function used() { const stack = new DisposableStack(); return stack.use(connect()); }",
    "function* usedAndYielded() { const stack = new Ours(); yield stack.use(connect()); }",
  ],
  strictOnly: [
    "function withItsStack() { const stack = new DisposableStack(); return { it: stack.adopt(client, () => {}), stack }; }",
  ],
});
