// The recipe for React, under React Compiler.
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { nodeBinary, requireHostTool as tool } from "../../../scripts/lib/hosts.js";
import { file, folder, run } from "../support/consumer.js";
import { blocks } from "../support/docs.js";

describe("the React component", () => {
  const dom = `const { window } = new (require("jsdom").JSDOM)();
    Object.assign(globalThis, { window, document: window.document, navigator: window.navigator });`;
  const render = (code) => run(nodeBinary(20), ["-r", file(dom, "cjs"), file(code)]);
  const compile = (source) =>
    tool("@babel/core").transformSync(source, {
      cwd: folder,
      filename: join(folder, "editor.tsx"),
      presets: ["@babel/preset-typescript"],
      plugins: [
        "babel-plugin-react-compiler",
        ["@babel/plugin-transform-react-jsx", { runtime: "automatic" }],
      ],
    }).code;

  test("does the same under React Compiler, without our plugin", () => {
    const index = blocks.findIndex(({ tags }) => tags.includes("react"));
    const code = compile(blocks[index].code);
    expect(code).toContain("react/compiler-runtime");
    expect(render(code)).toBe(blocks[index + 1].code);
  });

  test.each([
    ["dispose", "true\n"],
    ["clear", "false\n"],
  ])(
    "with a slot in `useState` and `%s` as the cleanup, a new member is disposed: %j",
    (method, printed) => {
      const source = `import { DisposableSlot, disposable } from "erm-polyfill/toolkit";
      import { StrictMode, useEffect, useState } from "react";
      import { flushSync } from "react-dom";
      import { createRoot } from "react-dom/client";
      function Search({ report }) {
        const [slot] = useState(() => new DisposableSlot());
        useEffect(() => { report(slot); return () => slot.${method}(); }, [slot, report]);
      }
      let latest;
      flushSync(() => createRoot(document.createElement("div")).render(<StrictMode><Search report={(slot) => { latest = slot; }} /></StrictMode>));
      console.log(latest.set(disposable(() => {})).disposed);`;
      expect(render(compile(source))).toBe(printed);
    },
  );
});
