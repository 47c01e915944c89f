import { describe, expect, test } from "vitest";
import { allClosed, cards, rendering } from "../support/components.js";
import { createProject } from "./project.js";

describe.each([
  ["Babel", "react(), babel({ presets: [reactCompilerPreset()] })"],
  ["Oxc", "react({ compiler: true })"],
])("React Compiler in Vite, through %s", (name, plugins) => {
  /** A build for the browser, as only those are compiled. It runs on Node all the same. */
  async function build(ours) {
    const project = createProject(`compiler-${name}`, {
      "cards.jsx": cards,
      "other.jsx": "export default function Other({ name }) { return <p>{name}</p>; }",
      "main.js": `${rendering("./cards.jsx")} import Other from "./other.jsx"; globalThis.other = Other; process.exit();`,
      "vite.config.js": `import babel from "@rolldown/plugin-babel";
        import react, { reactCompilerPreset } from "@vitejs/plugin-react";
        import ermPolyfill from "erm-polyfill/plugin/vite";
        export default {
          plugins: [${plugins}, ${ours}],
          build: { target: "es2022", minify: false, rolldownOptions: { input: "main.js", output: { entryFileNames: "main.js" } } },
        };`,
    });
    expect(await project.run("vite build")).not.toMatch(/directive|warn|ignored/i);
    expect(project.codeIn("dist")).toMatch(/function Other\(t0\)/);
    return JSON.parse(await project.run("node dist/main.js"));
  }

  test("with the plugin, `using` closes, and other files are compiled", async () => {
    expect(await build("ermPolyfill()")).toEqual(allClosed);
  });

  if (name === "Babel") {
    test("without it, the compiler still loses `using`", async () => {
      expect(await build("")).not.toContain("component");
    });
  }
});
