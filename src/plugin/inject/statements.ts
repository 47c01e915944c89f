/**
 * How a module can reach another.
 * - `optional require`: for a script that is not bundled, and may run where there is no `require`.
 */
export type Form = "import" | "require" | "optional require";

/** The statements that load the polyfill and call it, on one line, to go into `code`. */
export const callOfPolyfill = (form: Form, specifier: string, code: string): string => {
  const from = JSON.stringify(specifier);
  if (form === "require") return `require(${from}).ensureInstalled();`;
  if (form === "optional require") {
    return `if (typeof require === "function") require(${from}).ensureInstalled();`;
  }
  // The code may have been through a plugin before.
  let name = "__ermPolyfill";
  while (code.includes(name)) name += "_";
  return `import { ensureInstalled as ${name} } from ${from};${name}();`;
};
