// node scripts/measure-lint.js <tsconfig.json> [<folder of another release, built>]
// Prints what `recommended` and the baseline report in a project as it is, and how many forgotten
// `using` they find. People forget one at a time, so each `using` becomes a `const` by itself.
// SAMPLE (100) and SEED (1) in the environment choose how many, and which.
import { createHash } from "node:crypto";
import { createRequire } from "node:module";
import { join, relative, resolve } from "node:path";
import { root } from "./lib/files.js";
import { baseline } from "./lib/lint-baseline.js";
import { LintProgram } from "./lib/lint-program.js";
import { formatTable } from "./lib/table.js";

const [tsconfig, otherRelease] = process.argv.slice(2);
if (!tsconfig) throw new Error("measure-lint: name the project's tsconfig.json");
const { SAMPLE = 100, SEED = 1 } = process.env;
const TEST = /(^|\/)(__)?tests?(__)?\/|[._](test|spec)\.tsx?$/;

/** @type {(folder: string) => object} */
const ruleIn = (folder) =>
  createRequire(join(resolve(folder), "/"))("erm-polyfill/plugin/eslint").configs.recommended;

const rules = {
  "The rule": ruleIn(root),
  ...(otherRelease && { "The other release": ruleIn(otherRelease) }),
  Baseline: baseline,
};
const [names, configs] = [Object.keys(rules), Object.values(rules)];
const project = new LintProgram(resolve(tsconfig));

/** @type {(place: { path: string, line: number }) => string} */
const nameOf = ({ path, line }) => `${relative(project.folder, path)}:${line}`;

/** @type {(place: { path: string, line: number }) => string} */
const rankOf = (place) =>
  createHash("sha256")
    .update(`${SEED} ${nameOf(place)}`)
    .digest("hex");

/** @type {(kind: string, paths: string[]) => string[]} */
const measure = (kind, paths) => {
  const counts = configs.map(() => ({ found: 0, untouched: 0 }));
  for (const path of paths) {
    for (const [index, reports] of project.lint(configs, path).entries()) {
      counts[index].untouched += reports.length;
      if (configs[index] === baseline) continue;
      for (const { line, message } of reports) {
        console.log(`${names[index]}: ${nameOf({ path, line })} ${message}`);
      }
    }
  }
  const all = paths.flatMap((path) => project.forgetEach(path));
  const sample = all.sort((a, b) => rankOf(a).localeCompare(rankOf(b))).slice(0, Number(SAMPLE));
  for (const each of sample) {
    for (const [index, reports] of project.lint(configs, each.path, each.edited).entries()) {
      if (reports.some(({ line }) => line === each.line)) counts[index].found++;
      else if (index === 0) console.log(`Missed: ${nameOf(each)}`);
    }
  }
  const cells = counts.map(({ found, untouched }) => `${found} (${untouched})`);
  return [kind, `${sample.length} of ${all.length}`, ...cells];
};

const tests = project.paths.filter((path) => TEST.test(relative(project.folder, path)));
const others = project.paths.filter((path) => !tests.includes(path));
const rows = [measure("Production code", others), measure("Tests", tests)];
console.log(formatTable(["Code", "`using` tried", ...names], rows));
