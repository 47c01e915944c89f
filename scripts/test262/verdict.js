/**
 * Holds a suite's runs against what is expected. A file passes if all of its runs do.
 * @param {import("./harness.js").Run[]} runs
 * @param {number} expectedCases
 * @param {Record<string, string>} expectedFailures the reason, by file
 * @returns {{ passed: number, total: number, problems: string[] }}
 */
export const judge = (runs, expectedCases, expectedFailures) => {
  const files = new Set(runs.map((run) => run.file));
  const failures = runs.filter((run) => !run.result.pass);
  const problems = [
    ...failures
      .filter(({ file }) => !expectedFailures[file])
      .map((run) => `unexpected failure: ${run.file} (${run.scenario}): ${run.result.message}`),
    ...runs
      .filter(({ file, result }) => result.pass && expectedFailures[file])
      .map((run) => `unexpected pass: ${run.file} (${run.scenario})`),
    ...Object.keys(expectedFailures)
      .filter((file) => !files.has(file))
      .map((file) => `expected to fail, but did not run: ${file}`),
  ];
  if (files.size !== expectedCases) problems.push(`${files.size} cases ran, not ${expectedCases}`);
  const failed = new Set(failures.map((run) => run.file)).size;
  return { passed: files.size - failed, total: files.size, problems };
};
