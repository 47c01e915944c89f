// Whether a function has made a resource, or has only borrowed it.
import { testRule } from "./support.js";

testRule("the ways to make a resource", {
  given: `import { dispose } from "erm-polyfill";
    import { share } from "erm-polyfill/toolkit";
    declare class File { read(): string; close(): void; withMode(mode: string): this; on(type: string, listener: () => void): this; parent(): File; [Symbol.dispose](): void }
    declare function openFile(): File;
    declare class Link { send(): Promise<void>; [Symbol.asyncDispose](): Promise<void> }
    declare function connectLink(): Promise<Link>;
    declare function maybeFile(): File | null | undefined;
    declare function tagged(): { id: number } & Disposable;
    declare function retry<T>(attempt: () => Promise<T>): Promise<T>;
    declare function same<T>(value: T): T;
    declare const pool: { acquire(): File; getLink(): Promise<Link>; readonly spare: File };
    class Registry {
      #file?: File;
      readonly #byName = new Map<string, File>();
      async lazy() { this.#file ??= openFile(); return this.#file; }
      createOnce(name: string) { const file = openFile(); this.#byName.set(name, file); return file; }
      fresh() { const file = openFile(); return file; }
    }`,
  valid: [
    "function used(stack: DisposableStack) { const it = stack.use(openFile()); console.log(!it); }",
    'function found(files: Map<string, File>) { const it = files.get("a"); console.log(!it); }',
    "function last() { const it = [pool.spare].at(-1); console.log(!it); }",
    'function sameFile(file: File) { const it = file.withMode("r"); console.log(!it); }',
    "function parent(file: File) { const it = file.parent(); console.log(!it); }",
    "function passed(file: File) { const it = same(file); console.log(!it); }",
    "async function lazy(registry: Registry) { const it = await registry.lazy(); console.log(!it); }",
    'function registered(registry: Registry) { const it = registry.createOnce("a"); console.log(!it); }',
    "let current: File | undefined; function filled() { let it = current; if (!it) current = it = openFile(); }",
    "const singleton = openFile(); export const readSingleton = () => singleton.read();",
    "export const exported = openFile();",
    "const reexported = openFile(); export { reexported };",
  ],
  invalid: [
    {
      code: "function called() { const it = openFile(); console.log(!it); }",
      errors: [{ message: /Declare it with `using`/ }],
    },
    {
      code: "function constructed() { const it = new File(); console.log(!it); }",
      errors: [{ message: /Declare it with `using`/ }],
    },
    {
      code: "async function awaited() { const it = await connectLink(); console.log(!it); }",
      errors: [{ message: /Declare it with `await using`/ }],
    },
    {
      code: "function maybe() { const it = maybeFile(); console.log(!it); }",
      errors: [{ message: /Declare it with `using`/ }],
    },
    {
      code: "function generic<T extends Disposable>(create: () => T) { const it = create(); console.log(!it); }",
      errors: [{ message: /Declare it with `using`/ }],
    },
    {
      code: "function mixed() { const it = tagged(); console.log(!it); }",
      errors: [{ message: /Declare it with `using`/ }],
    },
    {
      code: "async function retried() { const it = await retry(connectLink); console.log(!it); }",
      errors: [{ message: /Declare it with `await using`/ }],
    },
    {
      code: "function either(flag: boolean) { const it = flag ? openFile() : null; console.log(!it); }",
      errors: [{ message: /Declare it with `using`/ }],
    },
    {
      code: "function cast() { const it = (openFile() as File)!; console.log(!it); }",
      errors: [{ message: /Declare it with `using`/ }],
    },
    {
      code: 'function chained() { const it = openFile().withMode("r"); console.log(!it); }',
      errors: [{ message: /Declare it with `using`/ }],
    },
    {
      code: "function leased() { const it = pool.acquire(); console.log(!it); }",
      errors: [{ message: /Declare it with `using`/ }],
    },
    {
      code: "async function pooled() { const it = await pool.getLink(); console.log(!it); }",
      errors: [{ message: /Declare it with `await using`/ }],
    },
    {
      code: "function builtIn() { const it = new DisposableStack(); console.log(!it); }",
      errors: [{ message: /Declare it with `using`/ }],
    },
    {
      code: "function keyed() { const it = new (class { [dispose]() {} })(); console.log(!it); }",
      errors: [{ message: /Declare it with `using`/ }],
    },
    {
      code: "function copy(file: File) { const it = share(file).dup(); console.log(!it); }",
      errors: [{ message: /Declare it with `using`/ }],
    },
    {
      code: "function fresh(registry: Registry) { const it = registry.fresh(); console.log(!it); }",
      errors: [{ message: /Declare it with `using`/ }],
    },
    "function widened() { const it: { read(): string } = openFile(); it.read(); }",
    "function oneOfTwo() { const it = openFile(), count = 1; return it.read() + count; }",
    "function pending() { const it = connectLink(); console.log(!it); }",
    "function inACase(kind: number) { switch (kind) { case 1: const it = openFile(); it.read(); } }",
    {
      code: "function reassigned() { let it = openFile(); it = openFile(); it.read(); }",
      errors: 2,
    },
    {
      code: "const atTop = await connectLink(); await atTop.send();",
      errors: [{ message: /Declare it with `await using`/ }],
    },
  ],
});

testRule("what a body or a signature shows to be new", {
  given: `import { open } from "node:fs/promises";
    import { type FileHandle } from "node:fs/promises";
    import { Conn, connect } from "./conn.js";
    declare const api: { transaction(): Promise<Conn> };
    declare function call(): Promise<number> & Disposable;
    class Race extends Conn { then(done: () => void) { done(); } }
    abstract class Driver { abstract session(url: string): Promise<Conn>; }
    class Tcp extends Driver { async session(url: string) { return url ? connect() : new Conn(); } }
    const getFresh = () => { const conn = connect(); return conn; };
    const fakeClock = () => Object.assign({ tick() {} }, { [Symbol.dispose]() {} });
    function createSender() { function send() {} return Object.assign(send, { [Symbol.dispose]() {} }); }
    function createGreeter() { function greet() {} const greeter = greet as typeof greet & Disposable; greeter[Symbol.dispose] = () => {}; return greeter; }
    class Client { async sql(_text: TemplateStringsArray) {} async [Symbol.asyncDispose]() {} }
    declare const spare: FileHandle;`,
  valid: [
    'async function mayBeBorrowed() { const file = await open("a").catch(() => spare); await file.stat(); }',
    'async function allAreClosed() { const [one, two] = await Promise.all([open("a"), open("b")]); await Promise.all([one.close(), two.close()]); }',
    'async function allAreReturned() { const [...files] = await Promise.all([open("a")]); return files; }',
  ],
  invalid: [
    "async function madeWithoutArguments() { const tx = await api.transaction(); tx.read(); }",
    "async function disposablePromise() { const pending = call(); await pending; }",
    "async function disposableThenable() { const race = new Race(); await race; }",
    "function literal() { const resource = { [Symbol.dispose]() {} }; }",
    'async function byImplementation(driver: Driver) { const conn = await driver.session("a"); conn.read(); }',
    "function bodyBeforeName() { const conn = getFresh(); conn.read(); }",
    "function assigned() { const clock = fakeClock(); clock.tick(); }",
    "function leaksAsAFunction() { const send = createSender(); send(); }",
    "function leaksAsAFunctionWithAProperty() { const greet = createGreeter(); greet(); }",
    'async function leaksAfterCatch() { const file = await open("a").catch(() => undefined); return await file?.readFile("utf8"); }',
    'async function leaksInAll() { const [one, two] = await Promise.all([open("a"), open("b")]); await one.close(); await two.stat(); }',
    "async function leaksAsATag() { const client = new Client(); await client.sql`select 1`; }",
  ],
});

testRule("what is looked up or remembered", {
  given: `import { Conn, connect } from "./conn.js";
    declare const api: { session(id: string): Promise<Conn>; current(): Conn };
    declare function getShared(): Promise<Conn>;
    declare function memoize<T>(make: () => T): Promise<T>;
    abstract class Source { abstract next(): Promise<Conn>; }
    class Cached extends Source { #conn = connect(); async next() { return this.#conn; } }
    class Child extends Conn { constructor(parent: Set<Conn>) { super(); parent.add(this); } }
    declare const pool: { pick(key: string): Conn };`,
  valid: [
    'async function asyncLookup() { const conn = await api.session("a"); conn.read(); }',
    "function getter() { const conn = api.current(); conn.read(); }",
    "async function singleton() { const conn = await getShared(); conn.read(); }",
    "async function remembered() { const conn = await memoize(connect); conn.read(); }",
    "async function byImplementation(source: Source) { const conn = await source.next(); conn.read(); }",
    "function registered(parent: Set<Conn>) { const child = new Child(parent); child.read(); }",
    'function underUsingHere() { using conn = pool.pick("a"); conn.read(); }',
    'function notUnderUsingThere() { const conn = pool.pick("b"); conn.read(); }',
  ],
});

testRule("what a collection holds", {
  given: `import { Conn } from "./conn.js";
    class Registry { #all = new Map<string, Conn>(); byId(id: string) { let found; found = this.#all.get(id); if (!found) throw new Error(id); return found; } worst() { let best: Conn | undefined; for (const conn of this.#all.values()) if (conn.exitCode) best = conn; return best; } }
    declare const api: { session(id: string): Conn };`,
  valid: [
    'function byId(registry: Registry) { const conn = registry.byId("x"); return conn.read(); }',
    "function worst(registry: Registry) { return registry.worst()?.read(); }",
    'function session() { const conn = api.session("a"); conn.read(); }',
  ],
});

testRule("a child that ends with its maker", {
  given: `import { Conn } from "./conn.js";
    declare class Pool { lease(): Conn; [Symbol.dispose](): void }
    interface Tab extends AsyncDisposable { title(): string }
    interface Browser extends AsyncDisposable { newTab(): Promise<Tab>; close(): Promise<void> }
    declare function launch(): Promise<Browser>;
    class Controller { constructor(readonly browser: Browser) {} newTab() { return this.browser.newTab(); } }
    class Reader extends Conn { next() { return new Conn(); } copy() { return Object.create(Conn.prototype) as Conn; } }`,
  valid: [
    "function leased() { using pool = new Pool(); const lease = pool.lease(); lease.read(); }",
    "async function viaWrapper() { const browser = await launch(); try { const tab = await new Controller(browser).newTab(); tab.title(); } finally { await browser.close(); } }",
    "async function viaNamedWrapper() { await using browser = await launch(); const controller = new Controller(browser); const tab = await controller.newTab(); tab.title(); }",
    "async function viaParameter(browser: Browser) { const tab = await browser.newTab(); tab.title(); }",
  ],
  invalid: [
    "function leaksThoughItsMakerEnds() { using reader = new Reader(); const row = reader.next(); row.read(); }",
    "function leaksAsACopy() { using reader = new Reader(); const copy = reader.copy(); copy.read(); }",
  ],
});
