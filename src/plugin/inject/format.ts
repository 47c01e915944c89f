// Whether a file is an ES module or CommonJS, for where its tool has not decided yet.
import { readFileSync } from "node:fs";
import { dirname, isAbsolute } from "node:path";
import { parse } from "es-module-lexer/js";
import { findUp } from "./paths.js";

/**
 * Whether the code has `import` or `export`, or has `import.meta` and no sign of CommonJS. It may
 * be TypeScript or JSX.
 */
export const hasModuleSyntax = (code: string): boolean => {
  try {
    const [imports, exports, , isModule] = parse(code);
    const hasImport = imports.some(({ type }) => type !== "import-meta" && type !== "dynamic");
    if (!hasImport && !exports.length && imports.length && mayBeCommonJs(code)) return false;
    // TypeScript's `export =` is CommonJS.
    return isModule && (exports.length > 0 || !/(?:^|; ?)export ?=/m.test(code));
  } catch {
    // The text in JSX is beyond the lexer.
    return /^[ \t]*(?:import[ {*"']+[^ (]|export[ {*])/m.test(code);
  }
};

/** For code without module syntax: whether it may be CommonJS or UMD. */
export const mayBeCommonJs = (code: string): boolean =>
  /\b(?:require\s*\(|module\s*[.[]|exports\s*[.[,=)]|typeof (?:module|exports)\b)/.test(code);

/** A script with a `require` of its own, as old bundles have, cannot reach its tool's. */
export const hidesRequire = (code: string): boolean =>
  /^(?:var|let|const|function) require\b/m.test(code);

/** Whether Node would take the file for an ES module. */
export const isModuleByName = (file: string): boolean => {
  if (/\.[cm][jt]s$/.test(file)) return /\.m[jt]s$/.test(file);
  const manifest = isAbsolute(file) && findUp(dirname(file), "package.json");
  return !!manifest && /"type"\s*:\s*"module"/.test(readFileSync(manifest, "utf8"));
};
