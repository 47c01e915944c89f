// Lints single files of a project, with or without one edit, and parses the other files only once.
import { dirname } from "node:path";
import { requireHostTool } from "./hosts.js";

/** @type {typeof import("typescript")} */
const ts = requireHostTool("typescript");

/** @typedef {{ path: string, line: number, edited: string }} Forgotten */

export class LintProgram {
  /** @param {string} tsconfig */
  constructor(tsconfig) {
    this.folder = dirname(tsconfig);
    const { config } = ts.readConfigFile(tsconfig, ts.sys.readFile);
    const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, this.folder);
    this.paths = fileNames.filter((path) => /(?<!\.d)\.tsx?$/.test(path));
    this.host = ts.createCompilerHost(options, true);
    this.program = ts.createProgram(fileNames, options, this.host);
  }

  /**
   * For each `using` statement of a file, its line and the file's text with that one as a `const`.
   * @type {(path: string) => Forgotten[]}
   */
  forgetEach(path) {
    const source = /** @type {import("typescript").SourceFile} */ (
      this.program.getSourceFile(path)
    );
    /** @type {Forgotten[]} */
    const found = [];
    /** @type {(node: import("typescript").Node) => void} */
    const visit = (node) => {
      if (ts.isVariableStatement(node) && node.declarationList.flags & ts.NodeFlags.Using) {
        const [start, name] = [node.getStart(), node.declarationList.declarations[0].getStart()];
        const edited = `${source.text.slice(0, start)}const ${source.text.slice(name)}`;
        found.push({ path, line: source.getLineAndCharacterOfPosition(start).line + 1, edited });
      }
      node.forEachChild(visit);
    };
    visit(source);
    return found;
  }

  /**
   * The reports of each ESLint configuration on a file, or on an edited text in its place.
   * @type {(configs: object[], path: string, edited?: string) => any[][]}
   */
  lint(configs, path, edited) {
    const program = edited ? this.#programWith(path, edited) : this.program;
    const { parser } = requireHostTool("typescript-eslint");
    const linter = new (requireHostTool("eslint").Linter)({ cwd: this.folder });
    const parsing = {
      files: ["**/*.{ts,tsx}"],
      languageOptions: { parser, parserOptions: { programs: [program] } },
    };
    const options = { filename: path, allowInlineConfig: false };
    return configs.map((config) => {
      const reports = linter.verify(program.getSourceFile(path)?.text, [parsing, config], options);
      const fatal = reports.find((/** @type {any} */ each) => !each.ruleId);
      if (fatal) throw new Error(`${path}: ${fatal.message}`);
      return reports;
    });
  }

  /** @type {(path: string, text: string) => import("typescript").Program} */
  #programWith(path, text) {
    const { program } = this;
    /** @type {import("typescript").CompilerHost["getSourceFile"]} */
    const getSourceFile = (name, version) =>
      name === path
        ? ts.createSourceFile(name, text, version, true)
        : (program.getSourceFile(name) ?? this.host.getSourceFile(name, version));
    const host = { ...this.host, getSourceFile };
    return ts.createProgram(program.getRootFileNames(), program.getCompilerOptions(), host);
  }
}
