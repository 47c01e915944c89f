// React Compiler 1.0 turns `using` into `const`. It runs first in Vite, in Babel or in Oxc, where
// no syntax tree is at hand. So a file with `using` opts out as a whole.
import type { Plugin } from "vite";
import { insertFirst, mapOf } from "../inject/edit.js";
import { mayDeclareUsing } from "../inject/mentions.js";
import { startOfBody } from "../inject/prologue.js";

export const mayBeReactCompiler = ({ name }: Plugin): boolean => /react|babel/.test(name);

export const optOutOfReactCompiler: Plugin = {
  name: "erm-polyfill:react-compiler",
  transform: {
    order: "pre",
    filter: { code: "using" },
    handler(code: string, id: string) {
      const isScript = /\.[cm]?[jt]sx?(\?(?!.*\b(raw|url)\b)|$)/.test(id);
      if (!isScript || id.includes("/node_modules/") || !mayDeclareUsing(code)) return undefined;
      const edit = insertFirst(code, '"use no memo";');
      return edit && { code: edit.toString(), map: JSON.stringify(mapOf(edit, id)) };
    },
  },
};

/** Blanks the directive once it has served, since Rollup warns of it. No column moves. */
export const withoutOptOut = (code: string): string => {
  const start = startOfBody(code);
  const prologue = code
    .slice(0, start)
    .replace(/"use no memo";/, (text) => " ".repeat(text.length));
  return prologue + code.slice(start);
};
