// In `iife` and `umd`, the polyfill goes inside the wrapper, because Vite and WXT look for the
// wrapper at the start of the chunk. The bundler's `intro` option marks the place for us.
import type { Rolldown } from "vite";
import { MAY_MENTION } from "../inject/mentions.js";

const MARK = "__ermPolyfillIntro;";

/** The function that loads the external packages in `umd`, in its usual and its compact form. */
const UMD_LOADER = /\(function ?\((?:global, factory|g,f)\) ?\{/;

const isWrapped = (format?: string): boolean => format === "iife" || format === "umd";

export const markWrapper = (output: Rolldown.OutputOptions): Rolldown.OutputOptions | null => {
  if (!isWrapped(output.format)) return null;
  const { intro } = output;
  return {
    ...output,
    async intro(chunk): Promise<string> {
      const theirs = (typeof intro === "function" ? await intro(chunk) : await intro) ?? "";
      const mayNeed = Object.values(chunk.modules).some(({ code }) => MAY_MENTION.test(code ?? ""));
      return mayNeed ? MARK + theirs : theirs;
    },
  };
};

/** Where the mark is, with the space that the bundler has put after it. */
export const findMark = (
  code: string,
  format: string,
): { start: number; end: number } | undefined => {
  const match = isWrapped(format) && new RegExp(`${MARK}\\s*`).exec(code);
  return match ? { start: match.index, end: match.index + match[0].length } : undefined;
};

/** The place in a `umd` wrapper that runs before the external packages are loaded. */
export const startOfLoader = (code: string): number | undefined => {
  const match = UMD_LOADER.exec(code);
  return match ? match.index + match[0].length : undefined;
};
