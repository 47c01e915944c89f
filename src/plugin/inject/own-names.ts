// A name that a module imports from our package is not the global of that name, and needs no
// polyfill.
import { parse } from "es-module-lexer/js";

const OUR_PACKAGE = /^erm-polyfill(\/implementation)?$/;
const REQUIRE =
  /^\uFEFF?(?:const|let|var) (\{[^{}]{0,500}\}|[\w$]+) = (?:\w+\()?require\(["']erm-polyfill(?:\/implementation)?["']\)/gm;

/** The statements that import or export our names, or require them at the top of a line. */
const ownImportsIn = (code: string): string[] => {
  const required = code.match(REQUIRE) ?? [];
  try {
    const imports = parse(code)[0].filter(
      (each) => each.type === "static" && OUR_PACKAGE.test(each.specifier),
    );
    return [...required, ...imports.map((each) => code.slice(each.importStart, each.importEnd))];
  } catch {
    // The text in JSX is beyond the lexer.
    return required;
  }
};

/**
 * A pattern for each use of what a statement binds: a name by itself, or a member of a namespace.
 */
const usesOf = (statement: string): string[] => {
  if (statement.startsWith("export")) return [];
  const [, list] = /\{([^}]*)\}/.exec(statement) ?? [];
  if (list !== undefined) {
    // The last word of `name`, `name as local` or `name: local`.
    return (list.match(/[\w$]+(?=\s*(?:,|$))/g) ?? []).map((name) => name.replace(/\$/g, "\\$&"));
  }
  const [, namespace] = /([\w$]+)\s*(?:=|\sfrom)/.exec(statement) ?? [];
  return namespace ? [`${namespace.replace(/\$/g, "\\$&")}\\.\\w+`] : [];
};

/** The code without its imports from our package, and without the uses of what they bind. */
export const withoutOwnNames = (code: string): string => {
  if (!code.includes("erm-polyfill")) return code;
  const statements = ownImportsIn(code);
  const rest = statements.reduce((text, statement) => text.replace(statement, ""), code);
  const uses = statements.flatMap(usesOf);
  if (!uses.length) return rest;
  // After a dot or in quotes, as in `Symbol.dispose` and `Symbol["dispose"]`, the word is a
  // property. So it is in `const { dispose: key } = Symbol`.
  return rest.replace(
    new RegExp(
      `(?<![\\w$."'\`])(?:${uses.join("|")})(?![\\w$]|[^{}]{0,500}\\}\\s*=\\s*(?:globalThis|Symbol))`,
      "g",
    ),
    "_",
  );
};
