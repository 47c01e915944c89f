// test/hosts/plugins has the real React Compiler, and Babel's transform for `using`.
import { transformSync } from "@babel/core";
import ermPolyfill from "erm-polyfill/plugin/babel";
import { expect, test } from "vitest";

const code = `function Card() { const inner = () => { using a = open(); }; }
  function Other() { const b = open(); }`;

/** The directives of each function at the top level. */
function directivesWith(...plugins) {
  const { ast } = transformSync(code, { configFile: false, ast: true, plugins });
  return ast.program.body
    .filter(({ type }) => type === "FunctionDeclaration")
    .map(({ body }) => body.directives.map(({ value }) => value.value));
}

test("only beside React Compiler, a function around a `using` opts out of it", () => {
  const compiler = () => ({ name: "react-forget", visitor: {} });
  expect(directivesWith(compiler, ermPolyfill)).toEqual([["use no memo"], []]);
  expect(directivesWith(ermPolyfill)).toEqual([[], []]);
});
