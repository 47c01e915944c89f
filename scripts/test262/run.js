// Runs test262 on the script that ships. With --if-possible, as in `npm test`, it stays off the
// network and only warns when it cannot run.
import { join } from "node:path";
import { readJson, root } from "../lib/files.js";
import { syncCases } from "./cases.js";
import { hostHasBuiltins, runSuite } from "./harness.js";
import { pin } from "./pin.js";
import { judge } from "./verdict.js";

const isOptional = process.argv.includes("--if-possible");

/** @type {(reason: string) => never} */
const refuse = (reason) => {
  console.warn(`\n*** test262 DID NOT RUN: ${reason} ***\n`);
  process.exit(isOptional ? 0 : 1);
};

if (hostHasBuiltins) refuse(`Node ${process.version} has the built-ins itself. Use Node 20 or 22.`);
if (!syncCases({ offline: isOptional }))
  refuse("its cases are not here. `npm run test262` gets them.");

const expectedFailures = readJson(join(root, "test262/expected-failures.json"));
for (const [name, suite] of Object.entries(pin.suites)) {
  const runs = runSuite(suite, join(root, "dist/erm-polyfill.min.js"));
  const { passed, total, problems } = judge(runs, suite.cases, expectedFailures[name]);
  console.log(
    `test262 ${name}: ${passed} of ${total} files pass in ${runs.length} runs;`,
    `${problems.length} unexpected results`,
  );
  for (const problem of problems) console.error(`  ${problem}`);
  if (problems.length) process.exitCode = 1;
}
