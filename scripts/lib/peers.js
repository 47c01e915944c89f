const coreJs = [
  "symbol.dispose",
  "symbol.async-dispose",
  "suppressed-error.constructor",
  "disposable-stack.constructor",
  "async-disposable-stack.constructor",
  "iterator.dispose",
  "async-iterator.async-dispose",
];

/** The modules that give each polyfill's share of this standard. */
export const polyfills = {
  "erm-polyfill": ["erm-polyfill/auto"],
  "whatwg-node": ["@whatwg-node/disposablestack"],
  "core-js": coreJs.map((name) => `core-js/modules/es.${name}`),
  "es-shims": ["disposablestack/auto"],
};

export const peerPackages = [
  "@whatwg-node/disposablestack",
  "core-js",
  "disposablestack",
  "@tioniq/disposiq",
  "rxjs",
];

/**
 * A module that loads a polyfill and leaves its classes in the globals.
 * @type {(name: keyof typeof polyfills) => string}
 */
export const installSource = (name) =>
  name === "whatwg-node"
    ? `import { patchSymbols, DisposableStack, AsyncDisposableStack, SuppressedError } from "${polyfills[name]}";
      patchSymbols();
      Object.assign(globalThis, { DisposableStack, AsyncDisposableStack, SuppressedError });`
    : polyfills[name].map((entry) => `require("${entry}");`).join("\n");
