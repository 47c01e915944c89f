// Runs test262 on each build that ships. With --if-possible, as in `npm test`, it stays off the
// network and only warns if the cases are not at hand.
// `--script-only` leaves out the other builds, which keeps `npm test` under three minutes.
// `--other-builds` runs just those.
import { join } from "node:path";
import { buildSync } from "esbuild";
import { hostHasSymbols } from "../lib/bare-node.js";
import { readJson, root } from "../lib/files.js";
import { syncCases } from "./cases.js";
import { runSuite } from "./harness.js";
import { pin } from "./pin.js";
import { judge } from "./verdict.js";

const isOptional = process.argv.includes("--if-possible");

if (!syncCases({ offline: isOptional })) {
  console.warn(
    "\n*** test262 DID NOT RUN: `npm run test262` downloads its cases and runs them ***\n",
  );
  process.exit(0);
}

const expectedFailures = readJson(join(root, "test262/expected-failures.json"));
// These two cases are about the symbols, which pass where they are the engine's own.
if (hostHasSymbols) {
  delete expectedFailures["built-ins"]["test/built-ins/Symbol/dispose/no-key.js"];
  delete expectedFailures["built-ins"]["test/built-ins/Symbol/asyncDispose/no-key.js"];
}
const script = join(root, "dist/erm-polyfill.min.js");

/**
 * A build that is not the script's code, as a script.
 * @type {(name: string, contents: string) => string}
 */
const asScript = (name, contents) => {
  const outfile = join(root, "node_modules/.cache/test262", `${name}.js`);
  const wrapper = { banner: { js: '(() => { "use strict";' }, footer: { js: "})();" } };
  buildSync({
    stdin: { contents, resolveDir: join(root, "dist") },
    bundle: true,
    outfile,
    ...wrapper,
  });
  return outfile;
};

const jobs = [];
if (!process.argv.includes("--other-builds")) {
  for (const name of Object.keys(pin.suites)) jobs.push([name, "the script", script]);
}
if (!process.argv.includes("--script-only")) {
  const cdn = 'import { install } from "./erm-polyfill.module.min.js"; install();';
  jobs.push(
    ["built-ins", "the React Native build", asScript("native", 'import "./native/auto.js";')],
    ["built-ins", "the module for a CDN", asScript("cdn", cdn)],
  );
}
for (const [name, build, path] of jobs) {
  const suite = pin.suites[name];
  const runs = runSuite(suite, path);
  const { passed, total, problems } = judge(runs, suite.cases, expectedFailures[name]);
  console.log(
    `test262 ${name}, on ${build}: ${passed} of ${total} files pass in ${runs.length} runs;`,
    `${problems.length} unexpected results`,
  );
  for (const problem of problems) console.error(`  ${problem}`);
  if (problems.length) process.exitCode = 1;
}
