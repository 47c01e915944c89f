// A needless import is harmless and a missing one is not, so this reads comments and strings too.
// Each pattern starts with a word and has bounded gaps, so that its time is linear in any file.

import { withoutOwnNames } from "./own-names.js";
import { isPolyfill } from "./own-package.js";

/** Every mention has one of these. A bundler can test for it without a call into JavaScript. */
export const MAY_MENTION: RegExp = /[dD]ispos|SuppressedError|using/;

/** A declaration, which starts a statement or a loop's head. */
const USING =
  /using(?<=(?:^|[;{}(>\uFEFF]|\*\/|\bawait)[ \t]*\busing)(?:[ \t]|\/\*[^*\n]{0,200}\*\/){1,200}[\p{ID_Continue}$]+\s*(?:[=:]|\sof\b)/mu;

const FORMS = [
  USING,
  // `Symbol.dispose`, `Symbol["dispose"]` and `const { dispose } = Symbol`
  /\bSymbol\b(?:\s+as\s[^)]{0,200}\))?[\s)!]*(?:\??\.\s*dispose\b|(?:\?\.)?\[\s*["'`]dispose)/,
  /\bdispose\b[^{}]{0,500}\}\s*=\s*(?:globalThis\.)?Symbol\b/,
  /\basyncDispose\b|DisposableStack\b|SuppressedError\b/,
  // The helpers of TypeScript, esbuild, Babel, Oxc and SWC.
  /addDisposableResource|disposeResources|__callDispose|__using\b|usingCtx|_using_ctx|_ts_add_disposable_resource/,
];

/** Bundlers of types, such as tsdown's, run plugins on these too. */
const DECLARATIONS = /\.d\.[cm]?ts$/;

export const mayDeclareUsing = (code: string): boolean => USING.test(code);

export const mentionsFeature = (code: string): boolean =>
  MAY_MENTION.test(code) && FORMS.some((form) => form.test(code));

/** Whether a module may need the polyfill. */
export const needsPolyfill = (code: string, file: string): boolean =>
  mentionsFeature(withoutOwnNames(code)) && !isPolyfill(file) && !DECLARATIONS.test(file);
