import { cpSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join, relative } from "node:path";
import { write } from "./files.js";
import { hostModules, requireHostTool } from "./hosts.js";

/** A `using` declaration at the start of a line. */
const USING = /^(\s*)(?:await )?using (?=\w+\s*[=:])/;

/**
 * The places of the `using` declarations under a project's src/. With `forget`, each becomes a
 * `const`.
 * @type {(project: string, forget: boolean) => string[]}
 */
export const findUsing = (project, forget) =>
  readdirSync(join(project, "src"), { recursive: true, encoding: "utf8" })
    .filter((name) => /\.tsx?$/.test(name))
    .flatMap((name) => {
      const path = join(project, "src", name);
      const lines = readFileSync(path, "utf8").split("\n");
      if (forget) write(path, lines.map((line) => line.replace(USING, "$1const ")).join("\n"));
      return lines.flatMap((line, index) => (USING.test(line) ? `src/${name}:${index + 1}` : []));
    });

/**
 * Puts the source that a package of test/hosts ships into a new project.
 * @type {(project: string, name: string) => void}
 */
export const createCorpus = (project, name) => {
  const filter = (/** @type {string} */ path) => !/\.test\.tsx?$/.test(path);
  cpSync(join(hostModules, name, "src"), join(project, "src"), { recursive: true, filter });
  if (name === "puppeteer-core") {
    // Its source imports the packages that it bundles from here, where the types are.
    cpSync(join(hostModules, name, "lib/esm/third_party"), join(project, "third_party"), {
      recursive: true,
    });
  }
  symlinkSync(hostModules, join(project, "node_modules"));
  write(join(project, "package.json"), '{ "type": "module" }');
  const compilerOptions = {
    strict: true,
    target: "es2022",
    module: "preserve",
    allowImportingTsExtensions: true,
    noEmit: true,
    lib: ["esnext", "dom", "dom.iterable"],
    types: ["node"],
    skipLibCheck: true,
  };
  write(join(project, "tsconfig.json"), JSON.stringify({ compilerOptions, include: ["src"] }));
};

/**
 * Lints a project with type information, and returns the reports, each with its `place`.
 * @type {(project: string, configs: object[], patterns?: string[], tool?: string) =>
 *   Promise<any[]>}
 */
export const lint = async (project, configs, patterns = ["src"], tool = "eslint") => {
  // Under CI=true, the parser would otherwise give types only the first time that it sees a file.
  const parserOptions = {
    project: "./tsconfig.json",
    tsconfigRootDir: project,
    disallowAutomaticSingleRunInference: true,
  };
  const eslint = new (requireHostTool(tool).ESLint)({
    cwd: project,
    overrideConfigFile: true,
    allowInlineConfig: false,
    overrideConfig: [
      {
        files: ["**/*.{ts,tsx}"],
        languageOptions: { parser: requireHostTool("typescript-eslint").parser, parserOptions },
      },
      ...configs,
    ],
  });
  /** @type {{ filePath: string, messages: any[] }[]} */
  const results = await eslint.lintFiles(patterns);
  return results.flatMap(({ filePath, messages }) =>
    messages.map((message) => ({
      ...message,
      place: `${relative(project, filePath)}:${message.line}`,
    })),
  );
};
