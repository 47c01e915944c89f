import { join } from "node:path";
import { fileURLToPath } from "node:url";
import plugin from "erm-polyfill/plugin/eslint";
import { RuleTester } from "eslint";
import ts from "typescript";
import { parser } from "typescript-eslint";
import { describe, expect, test } from "vitest";
import { readJson } from "../../../scripts/lib/files.js";

Object.assign(RuleTester, { describe, it: test });

const project = fileURLToPath(new URL("project", import.meta.url));

const tester = new RuleTester({
  languageOptions: {
    parser,
    // Under CI=true, the parser would otherwise give types only the first time that it sees a file.
    parserOptions: {
      project: "./tsconfig.json",
      tsconfigRootDir: project,
      disallowAutomaticSingleRunInference: true,
    },
  },
});

/** TypeScript's program for a text that stands in the project. */
export function compile(code, filename = join(project, "case.ts")) {
  const { compilerOptions } = readJson(join(project, "tsconfig.json"));
  const { options } = ts.convertCompilerOptionsFromJson(compilerOptions, project);
  const host = ts.createCompilerHost(options);
  const { readFile } = host;
  host.readFile = (path) => (join(path) === filename ? code : readFile(path));
  const program = ts.createProgram([filename], options, host);
  return { program, source: program.getSourceFile(filename) };
}

/**
 * Runs the rule on lists of code. Each case is linted by itself, after the declarations in `given`.
 * - `valid`: not even `strict` reports it.
 * - `invalid`: `recommended` reports it once. A case may also be one of RuleTester's objects.
 * - `strictOnly`: only `strict` reports it, once.
 */
export function testRule(
  title,
  { file = "case.ts", given = "", valid = [], invalid = [], strictOnly = [] },
) {
  const filename = join(project, file);
  const complete = (each, settings) => {
    const { code, ...own } = typeof each === "string" ? { code: each } : each;
    const name = `${code.trim().replace(/\s+/g, " ")} ${JSON.stringify(own.options ?? settings?.options ?? [])}`;
    return { name, filename, code: `${given}\n${code}\nexport {};`, ...settings, ...own };
  };
  const strict = { options: [{ checkPaths: true }] };

  describe(title, () => {
    test("the cases compile, so that no type in them is unknown", () => {
      const cases = new Set([...valid, ...invalid, ...strictOnly].map((each) => each.code ?? each));
      const { program, source } = compile([given, ...cases, "export {};"].join("\n"), filename);
      const problems = [
        ...program.getSyntacticDiagnostics(source),
        ...program.getSemanticDiagnostics(source),
      ];
      expect(problems.map(({ messageText }) => messageText)).toEqual([]);
    });

    tester.run("require-using", plugin.rules["require-using"], {
      valid: [
        ...valid.map((each) => complete(each, strict)),
        ...strictOnly.map((each) => complete(each)),
      ],
      invalid: [
        ...invalid.map((each) =>
          complete(each, { errors: [{ suggestions: [], message: /neither disposed/ }] }),
        ),
        ...strictOnly.map((each) =>
          complete(each, { ...strict, errors: [{ suggestions: [], message: /stays open/ }] }),
        ),
      ],
    });
  });
}
