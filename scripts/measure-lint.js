// node scripts/measure-lint.js <project> [pattern ...]: what `recommended` reports in a project
// that has a tsconfig.json, and how many of the `using` under its src/ it finds once they are all
// `const`. With BASELINE=1 in the environment, it measures the baseline rule instead.
import { cpSync, mkdtempSync, realpathSync, rmSync, symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { baseline } from "./lib/lint-baseline.js";
import { findUsing, lint } from "./lib/lint-corpus.js";

const [given, ...rest] = process.argv.slice(2);
if (!given) throw new Error("measure-lint: name the project's folder");
const project = resolve(given);
const patterns = rest.length ? rest : ["src"];
const { recommended } = createRequire(import.meta.url)("erm-polyfill/plugin/eslint").configs;
const config = process.env.BASELINE ? baseline : recommended;

const reports = await lint(project, [config], patterns);
for (const { place, message } of reports) console.log(`${place} ${message}`);
console.log(`${reports.length} reports on the code as it is`);

if (patterns.includes("src")) {
  const copy = realpathSync(mkdtempSync(join(tmpdir(), "erm-lint-")));
  process.on("exit", () => rmSync(copy, { recursive: true }));
  cpSync(project, copy, { recursive: true, filter: (path) => basename(path) !== "node_modules" });
  symlinkSync(join(project, "node_modules"), join(copy, "node_modules"));
  const forgotten = findUsing(copy, true);
  const places = (await lint(copy, [config], patterns)).map(({ place }) => place);
  const missed = forgotten.filter((place) => !places.includes(place));
  for (const place of missed) console.log(`${place} missed`);
  console.log(
    `${forgotten.length - missed.length} of ${forgotten.length} forgotten \`using\` found`,
  );
}
