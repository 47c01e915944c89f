// Each file of fixtures/lint/kinds has one function to a line, and its verdict at the top.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { readJson } from "../../../scripts/lib/files.js";
import { requireHostTool } from "../../../scripts/lib/hosts.js";
import { lint } from "../../../scripts/lib/lint-corpus.js";
import { fixture, installed } from "../support/consumer.js";
import { compilerOptions, createProject, plugin } from "../support/lint-project.js";
import { tsc } from "../support/tsc.js";

const { parser } = requireHostTool("typescript-eslint");
const files = Object.fromEntries(
  readdirSync(fixture("lint/kinds")).map((name) => [
    name,
    readFileSync(fixture(`lint/kinds/${name}`), "utf8"),
  ]),
);
const project = createProject("kinds", files);
const nameOf = (line) => /^export (?:async )?function\*? (\w+)/.exec(line)?.[1];
const functionsIn = (file) => files[file].split("\n").flatMap((line) => nameOf(line) ?? []);

/** Has the rule read other files too, with their parser. */
const alsoFor = (cwd, pattern, outerParser, config = plugin.configs.recommended) => ({
  ...config,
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

test("the cases compile, so that no type in them is unknown", () => {
  const paths = Object.keys(files).map((name) => join(project, "src", name));
  expect(tsc("5.9", paths, compilerOptions)).toBe("");
});

describe.each(["eslint-9", "eslint"])("with %s", (tool) => {
  const reports = {};
  beforeAll(async () => {
    for (const [name, config] of Object.entries(plugin.configs)) {
      reports[name] = await lint(
        project,
        [config, alsoFor(project, "**/*.js", parser, config)],
        ["src"],
        tool,
      );
    }
  });
  const reportsIn = (config, file) =>
    reports[config].filter(({ place }) => place.startsWith(`src/${file}:`));
  const reportedIn = (config, file) =>
    reportsIn(config, file).map(
      ({ line, message }) => nameOf(files[file].split("\n")[line - 1]) ?? `${line}: ${message}`,
    );

  test.each(["quiet.ts", "more-quiet.ts", "jsdoc.js", "on-throw.ts", "more-paths.ts"])(
    "`recommended` reports nothing in %s",
    (file) => expect(reportedIn("recommended", file)).toEqual([]),
  );

  test.each(["quiet.ts", "more-quiet.ts", "jsdoc.js"])("nor does `strict` in %s", (file) => {
    expect(reportedIn("strict", file)).toEqual([]);
  });

  test.each(["leaks.ts", "more-leaks.ts", "awkward.ts", "escaping.ts"])(
    "both report each function of %s",
    (file) => {
      expect(reportedIn("recommended", file)).toEqual(functionsIn(file));
      expect(reportedIn("strict", file)).toEqual(functionsIn(file));
    },
  );

  test.each(["endings.ts", "lending.ts"])("it reports just the leaks of %s", (file) => {
    expect(reportedIn("recommended", file)).toEqual(
      functionsIn(file).filter((name) => name.startsWith("leaks")),
    );
  });

  test("`strict` reports what stays open on some paths", () => {
    expect(reportedIn("strict", "on-throw.ts")).toEqual(functionsIn("on-throw.ts"));
    expect(reportedIn("strict", "more-paths.ts")).toEqual(
      functionsIn("more-paths.ts").filter((name) => name.startsWith("leaks")),
    );
  });

  test("no report offers a fix or a suggestion", () => {
    expect(reports.strict.length).toBeGreaterThan(50);
    expect(reports.strict.filter(({ fix, suggestions }) => fix || suggestions)).toEqual([]);
  });

  test.each(["vue", "svelte"])("a value that a %s template uses is no leak", async (extension) => {
    const [open, template] =
      extension === "vue"
        ? ['<script setup lang="ts">', '<template><Child :conn="shown" /></template>']
        : ['<script lang="ts">', "<p>{shown.isOpen}</p>"];
    const cwd = createProject(`${extension}-${tool}`, {
      "conn.ts": files["conn.ts"],
      [`App.${extension}`]: `${open}\nimport { connect } from "./conn.js";\nconst shown = connect();\nconst lost = connect();\nlost.read();\n</script>\n${template}`,
    });
    const config = alsoFor(cwd, `**/*.${extension}`, requireHostTool(`${extension}-eslint-parser`));
    const found = await lint(cwd, [config], [`src/App.${extension}`], tool);
    expect(found.map(({ message }) => message)).toEqual([expect.stringContaining("`lost`")]);
  });
});

test("the plugin has its package's version, and the rule describes its options", () => {
  expect(plugin.meta.version).toBe(readJson(join(installed, "package.json")).version);
  const { schema, defaultOptions } = plugin.rules["require-using"].meta;
  const described = Object.entries(schema[0].properties).filter(
    ([, { description }]) => description,
  );
  expect(described.map(([name]) => name)).toEqual([
    ...Object.keys(defaultOptions[0]),
    "checkPaths",
  ]);
});
