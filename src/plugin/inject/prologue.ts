// The tools leave no syntax tree at hand, and a module lexer does not tell where directives end.

const SHEBANG = /\uFEFF?(?:#!.*)?/y;
const SPACE_OR_LINE_COMMENT = /\s+|\/\/.*/y;
/** No directive that means anything has an escape. */
const DIRECTIVE = /"[^"\\\r\n]*"|'[^'\\\r\n]*'/y;
const GOES_ON = /[.,([`?*/%&|^<>=]|[+-](?![+-])|!=|in(?:stanceof)?\b/y;

/** Where a sticky pattern ends if it is tried at `start`. Without a match, that is `start`. */
const endOf = (pattern: RegExp, code: string, start: number): number => {
  pattern.lastIndex = start;
  return pattern.test(code) ? pattern.lastIndex : start;
};

const skipComments = (code: string, start: number): number => {
  for (let position = start; ; ) {
    const close = code.startsWith("/*", position) ? code.indexOf("*/", position + 2) : -1;
    const end = close < 0 ? endOf(SPACE_OR_LINE_COMMENT, code, position) : close + 2;
    if (end === position) return position;
    position = end;
  }
};

/** Where the first statement starts: after the shebang, directives and comments, such as `@jsx`. */
export const startOfBody = (code: string): number => {
  for (let start = skipComments(code, endOf(SHEBANG, code, 0)); ; ) {
    const end = endOf(DIRECTIVE, code, start);
    const next = skipComments(code, end);
    if (end === start || endOf(GOES_ON, code, next) > next) return start;
    start = code[next] === ";" ? skipComments(code, next + 1) : next;
  }
};
