// React Compiler under Babel. frameworks/ has it under Vite, and next.test.js under Next.js.
import { join } from "node:path";
import { expect, test } from "vitest";
import { requireHostTool } from "../../../scripts/lib/hosts.js";
import { allClosed, cards, rendering } from "../support/components.js";
import { bundle, file, folder } from "../support/consumer.js";
import { node } from "../support/engines.js";

const ours = "erm-polyfill/plugin/babel";
const compiler = requireHostTool.resolve("babel-plugin-react-compiler");
const using = "@babel/plugin-transform-explicit-resource-management";
const jsx = ["@babel/plugin-transform-react-jsx", { runtime: "automatic" }];
const native = { presets: ["module:@react-native/babel-preset"] };
const expo = {
  presets: ["babel-preset-expo"],
  caller: { name: "metro", bundler: "metro", platform: "ios", supportsReactCompiler: true },
};

function render(options) {
  const { code } = requireHostTool("@babel/core").transformSync(cards, {
    cwd: folder,
    filename: join(folder, "cards.jsx"),
    ...options,
  });
  const compiled = file(code, "presets" in options ? "cjs" : "js");
  const program = bundle(file(rendering(compiled)), { platform: "node" });
  return { closed: node(20)(file(program, "cjs")), isCompiled: code.includes("compiler-runtime") };
}

test.each([
  ["after the compiler", { plugins: [compiler, ours, using, jsx] }],
  ["before it", { plugins: [ours, compiler, using, jsx] }],
  ["in React Native", { ...native, plugins: [compiler, ours, using] }],
  ["in Expo", { ...expo, plugins: [ours, using] }],
])("with our plugin %s, `using` closes, and other components are compiled", (_, options) => {
  expect(render(options)).toEqual({ closed: allClosed, isCompiled: true });
});

test("without our plugin, the compiler still loses `using`", () => {
  expect(render({ plugins: [compiler, using, jsx] }).closed).not.toContain("component");
});
