import { describe, expect, test } from "vitest";
import { requireHostTool } from "../../../scripts/lib/hosts.js";
import { lint } from "../../../scripts/lib/lint-corpus.js";
import { createProject, plugin } from "../support/lint-project.js";

const { parser } = requireHostTool("typescript-eslint");

/** Has the rule read other files too, with their parser. */
const alsoFor = (cwd, pattern, outerParser) => ({
  ...plugin.configs.recommended,
  files: [pattern],
  languageOptions: {
    parser: outerParser,
    parserOptions: {
      parser,
      project: "./tsconfig.json",
      tsconfigRootDir: cwd,
      extraFileExtensions: [".vue", ".svelte"],
      disallowAutomaticSingleRunInference: true,
    },
  },
});

describe.each(["eslint-9", "eslint"])("with %s", (tool) => {
  test.each(["vue", "svelte"])("a value that a %s template uses is no leak", async (extension) => {
    const [open, template] =
      extension === "vue"
        ? ['<script setup lang="ts">', '<template><Child :conn="shown" /></template>']
        : ['<script lang="ts">', "<p>{shown.isOpen}</p>"];
    const cwd = createProject(`${extension}-${tool}`, {
      "conn.ts":
        "export declare function connect(): Disposable & { isOpen: boolean; read(): void };",
      [`App.${extension}`]: `${open}\nimport { connect } from "./conn.js";\nconst shown = connect();\nconst lost = connect();\nlost.read();\n</script>\n${template}`,
    });
    const config = alsoFor(cwd, `**/*.${extension}`, requireHostTool(`${extension}-eslint-parser`));
    const found = await lint(cwd, [config], [`src/App.${extension}`], tool);
    expect(found.map(({ message }) => message)).toEqual([expect.stringContaining("`lost`")]);
  });
});
