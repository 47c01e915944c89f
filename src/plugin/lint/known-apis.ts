// What the rule knows of other packages, whose declarations have no bodies to read.

export interface KnownApi {
  /** Functions and methods whose result is the caller's to dispose. */
  readonly acquires?: readonly string[];
  /** Functions and methods that end their arguments. */
  readonly takes?: readonly string[];
  /** A function that ends all its results at once. */
  readonly endsAll?: string;
  /** Whether all its other results end with something else, such as a page or a test. */
  readonly lendsTheRest?: boolean;
  /** Types that are disposable, but seldom meant to be disposed. */
  readonly quietTypes?: readonly string[];
  /** By type, the members after which a value is meant to last, or ends by itself. */
  readonly selfEnding?: Readonly<Record<string, readonly string[]>>;
}

const mocks: KnownApi = {
  endsAll: "restoreAllMocks",
  lendsTheRest: true,
  quietTypes: ["Mock", "MockInstance", "SpyInstance"],
};

const browsers: KnownApi = {
  acquires: [
    ...["launch", "launchPersistentContext", "launchServer", "connect", "connectOverCDP"],
    ...["newContext", "createBrowserContext", "newPage"],
  ],
  lendsTheRest: true,
  quietTypes: ["JSHandle", "APIResponse"],
};

/** By the name of the package that declares the function or the type. */
export const KNOWN_APIS: ReadonlyMap<string, KnownApi> = new Map(
  Object.entries<KnownApi>({
    typescript: { quietTypes: ["IteratorObject", "AsyncIteratorObject"] },
    "@types/node": {
      acquires: ["opendir", "opendirSync", "mkdtempDisposable", "mkdtempDisposableSync"],
      takes: ["pipe", "pipeline", "finished", "text", "json", "buffer", "arrayBuffer", "blob"],
      quietTypes: [
        ...["Timeout", "Immediate", "ChildProcess", "Worker", "MockTimers"],
        ...["Readable", "Writable", "Duplex", "Iterator", "AsyncIterator"],
      ],
      selfEnding: {
        Server: ["listen"],
        Socket: ["bind", "unref"],
        FileHandle: ["readLines", "createReadStream", "createWriteStream", "readableWebStream"],
        Interface: ["on", "once"],
        Readable: ["pipe", "toArray"],
        Timeout: ["unref"],
        ChildProcess: ["unref"],
        Worker: ["unref"],
      },
    },
    "erm-polyfill": {
      acquires: [
        ...["disposable", "asyncDisposable", "own", "ownAsync", "share", "shareAsync"],
        ...["listen", "timeout", "interval", "animationFrames", "abortController", "trackLeaks"],
        ...["mkdtempDisposable", "mkdtempDisposableSync"],
      ],
    },
    "playwright-core": browsers,
    playwright: browsers,
    "puppeteer-core": browsers,
    puppeteer: browsers,
    vitest: mocks,
    "@vitest/spy": mocks,
    "jest-mock": mocks,
    "@types/jest": mocks,
    "bun-types": { quietTypes: ["Mock", "MockInstance", "Server", "Subprocess", "Timer"] },
  }),
);
