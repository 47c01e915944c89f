import { defineGlobals } from "./install/define-globals.js";

// Not `let`: in an import cycle, as through tslib in a build that lowers this package, the function
// is called before this line has run.
var isPending: boolean = true;

/**
 * What the build plugins have each module call before its first statement. A bundler may reorder
 * or drop an import that is there for its effect alone, but not one whose function is called.
 */
export function ensureInstalled(): void {
  if (!isPending) return;
  isPending = false;
  defineGlobals();
}

// Also on load, for the imports that come after this one and that no plugin has seen.
ensureInstalled();
