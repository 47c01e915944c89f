declare const self: typeof globalThis;

/** Chromium before 71, as in many televisions and WebViews, has only the name `self` for it. */
export const globalObject: typeof globalThis =
  typeof globalThis === "undefined" ? self : globalThis;
