import { getGlobalObject } from "./global-object.js";

// Types only. `using` looks for these declarations; they merge with TypeScript's and Node's own.
declare global {
  interface SymbolConstructor {
    readonly dispose: unique symbol;
    readonly asyncDispose: unique symbol;
  }
  interface Disposable {
    [Symbol.dispose](): void;
  }
  interface AsyncDisposable {
    [Symbol.asyncDispose](): PromiseLike<void>;
  }
}

/** The host's symbol, or else a registered one: the same in every realm, copy and compiler. */
const wellKnownSymbol = (name: "dispose" | "asyncDispose"): symbol =>
  Symbol[name] ||
  Symbol.for(
    // These Nodes (18.18 to 18.20, 20.4 to 22) key their handles by symbols of their own, which a
    // `vm` context such as Jest's does not inherit. From in there, the version is all that shows.
    (/^v(18\.(18|19|20)|20\.(?![0-3]\.)|2[12])/.test(getGlobalObject().process?.version)
      ? "nodejs."
      : "Symbol.") + name,
  );

/**
 * `Symbol.dispose`, even on a runtime that lacks it.
 * @example
 * class Connection {
 *   [dispose]() { this.close(); }
 * }
 */
export const dispose: typeof Symbol.dispose = /* @__PURE__ */ wellKnownSymbol("dispose") as never;

/**
 * `Symbol.asyncDispose`, even on a runtime that lacks it.
 * @example
 * class Connection {
 *   async [asyncDispose]() { await this.close(); }
 * }
 */
export const asyncDispose: typeof Symbol.asyncDispose = /* @__PURE__ */ wellKnownSymbol(
  "asyncDispose",
) as never;

/**
 * A *rival* is a symbol that other code uses in place of ours. On a host without the symbols, other
 * code may set its own after ours were chosen. And inside Jest, a compiled `using` falls back to a
 * registered symbol, while ours is Node's. So we read a disposer under the rival too, and define
 * ours under it too.
 *
 * This returns the rival just now. If there is none, the result is our own symbol.
 */
export const rivalOf = (name: "dispose" | "asyncDispose"): symbol =>
  Symbol[name] || Symbol.for(`Symbol.${name}`);
