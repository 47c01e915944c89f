declare const self: typeof globalThis;

/**
 * This is a function because some sandboxes, such as Temporal's, freeze all that a module exports.
 * Chromium before 71, as in many televisions and WebViews, has only the name `self` for it.
 */
export const getGlobalObject = (): typeof globalThis =>
  typeof globalThis === "undefined" ? self : globalThis;
