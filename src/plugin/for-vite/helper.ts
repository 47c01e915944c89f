/** A module may have variables of these names, such as TypeBox's `Object`. */
const OWN_GLOBALS =
  'var { Error, Object, Promise, SuppressedError, Symbol, TypeError } = typeof globalThis == "object" ? globalThis : self;';

/**
 * A compiler's helper as a function declaration, on as many lines as its `code` has. In an import
 * cycle it can be called before its module has run, when a `var` would have no value yet.
 */
export const declareHelper = (name: string, code: string): string =>
  `function ${name}(...args) { ${OWN_GLOBALS} return (${code})(...args); }`;
