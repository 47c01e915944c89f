// A program that worked with a release must work today. PROGRAMS and SEED lengthen or vary the run.
import { spawnSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { readJson, toolPath, write } from "../../../scripts/lib/files.js";
import { file, fixture, folder, runJson } from "../support/consumer.js";
import { tsc } from "../support/tsc.js";
import { build, isInHistory, testsNotRepeatedIn, withTodaysPackage } from "./history.js";
import { differences, releases } from "./releases.js";

const numRuns = Number(process.env.PROGRAMS ?? 20_000);
const seed = Number(process.env.SEED ?? 1);
const timeout = 240_000 + numRuns * 5;

const mended = (source, mends) =>
  mends.reduce((text, [old, now]) => text.replace(old, now), source);

for (const [index, commit] of releases.entries()) {
  const isAtHand = isInHistory(commit);
  if (!isAtHand) {
    process.stderr.write(
      `\n*** The check of release ${commit} DID NOT RUN: it needs the git history ***\n`,
    );
  }

  describe.skipIf(!isAtHand)(`release ${commit}`, () => {
    const intended = differences.filter(({ from = commit }) => from === commit);
    const mends = intended.flatMap(({ mends = [] }) => mends);
    let built;
    beforeAll(() => {
      built = build(commit);
    });

    test("its behaviour tests pass on today's package", { timeout }, ({ skip }) => {
      const suites = ["builtins", "install", "suppressed-error", "toolkit", "entries", "plugin"];
      // Each of these runs once: for the last release that has it, or in `npm test`.
      const paths = testsNotRepeatedIn(releases[index + 1] ?? "HEAD", commit).filter((path) =>
        suites.some((name) => path.startsWith(`test/${name}`)),
      );
      if (!paths.length) skip("a later commit has the same tests");
      const cwd = withTodaysPackage(commit);
      const flags = ["--reporter=json", "--outputFile=report.json"];
      spawnSync(process.execPath, [toolPath("vitest"), "run", ...flags, ...paths], { cwd });
      const { testResults } = readJson(join(cwd, "report.json"));
      expect(testResults.map(({ name }) => relative(cwd, name)).sort()).toEqual(paths.sort());
      expect(testResults.filter(({ assertionResults }) => !assertionResults.length)).toEqual([]);
      const failed = testResults
        .flatMap(({ assertionResults }) => assertionResults)
        .filter(({ status }) => status === "failed");
      const excused = intended.flatMap(({ tests = [] }) => tests);
      const unexpected = failed.filter(
        ({ fullName }) => !excused.some((part) => fullName.includes(part)),
      );
      expect(
        unexpected.map(({ fullName, failureMessages }) => [fullName, failureMessages[0]]),
      ).toEqual([]);
      expect(
        excused.filter((part) => !failed.some(({ fullName }) => fullName.includes(part))),
      ).toEqual([]);
    });

    test.each(["5.2", "7"])("its typed consumers compile with TypeScript %s", (version) => {
      const types = join(folder, `types-${commit}-${version}`);
      cpSync(join(built, "test/hosts/fixtures/types"), types, { recursive: true });
      const toolkit = join(types, "toolkit.ts");
      write(toolkit, mended(readFileSync(toolkit, "utf8"), mends));
      const environments = {
        "dom.ts": { lib: ["es2022", "dom"] },
        "node.ts": { types: ["node"] },
        "ws.ts": { types: ["node"], module: "nodenext", skipLibCheck: true },
        "plugins.ts": { types: ["node"], module: "nodenext", skipLibCheck: true },
      };
      const names = readdirSync(types).filter((name) => name.endsWith(".ts"));
      expect(names).toContain("toolkit.ts");
      const plain = names.filter((name) => !environments[name]);
      for (const group of [
        plain,
        ...names.filter((name) => environments[name]).map((name) => [name]),
      ]) {
        const options = { lib: ["es2022"], ...environments[group[0]] };
        // The tools' own declarations need a newer compiler.
        if (version === "5.2" && group[0] === "plugins.ts") continue;
        expect(
          tsc(
            version,
            group.map((name) => join(types, name)),
            options,
          ),
        ).toBe("");
      }
    });

    test("without the upgrade steps, each of those places is a type error", () => {
      const source = readFileSync(join(built, "test/hosts/fixtures/types/toolkit.ts"), "utf8");
      for (const mend of mends) {
        const others = mends.filter((each) => each !== mend);
        const path = file(
          mended(source, others).replace("./is.cjs", fixture("types/is.cjs")),
          "ts",
        );
        expect(() => tsc("7", [path], { lib: ["es2022"] }), mend[0]).toThrow(mend[2]);
      }
    });

    test("a generated program that ends there ends here, with the same disposals", {
      timeout,
    }, () => {
      const allowed = intended.flatMap(({ situation = [] }) => situation);
      const program = file(`import * as release from "${built}/dist/cjs/toolkit/index.mjs";
        import { compare } from "${fixture("containers/compare.js")}";
        console.log(JSON.stringify(await compare(release, ${JSON.stringify({ allowed, seed, numRuns })})));`);
      const { difference, ended, hung, excused } = runJson(process.execPath, [program], {
        timeout,
      });
      expect(JSON.stringify(difference)).toBe(undefined);
      console.log(`${commit}: ${ended} programs end there, and ${hung} hang. Excused:`, excused);
      expect([ended > numRuns / 2, hung > 0]).toEqual([true, true]);
      // Some situations are rare, and another seed may miss them.
      if (seed === 1) expect(allowed.filter((name) => !excused[name])).toEqual([]);
    });

    test("the error of a resource that arrives at any microtask goes where it went", () => {
      const program = file(`import * as release from "${built}/dist/cjs/toolkit/index.mjs";
        import * as today from "erm-polyfill/toolkit";
        import { compareLateArrivals } from "${fixture("containers/late-arrivals.js")}";
        console.log(JSON.stringify(await compareLateArrivals(release, today)));`);
      expect(runJson(process.execPath, [program])).toEqual({
        differences: [],
        places: ["disposal", "set", "unhandled"],
      });
    });

    test.each(["its", "today's"])(
      "its toolkit and today's work side by side, under %s tracker",
      (first) => {
        const [old, now] = [`${built}/dist/cjs/toolkit`, "erm-polyfill/toolkit"];
        const trackers = [`${old}/leaks/index.mjs`, `${now}/leaks`];
        const program =
          file(`import * as old from "${old}/index.mjs"; import * as now from "${now}";
        const trackers = [];
        for (const path of ${JSON.stringify(first === "its" ? trackers : trackers.reverse())}) {
          trackers.push((await import(path)).trackLeaks());
        }
        const sets = [new old.DisposableSet(), new now.DisposableSet()];
        for (const set of sets) {
          for (const { disposable } of [old, now]) {
            set.add(disposable(() => {}));
            set.delete(set.add(disposable(() => {})));
          }
        }
        const open = trackers.map((tracker) => tracker.leaks().map(({ kind }) => kind));
        for (const set of sets) set.dispose();
        console.log(JSON.stringify([open, trackers.flatMap((tracker) => tracker.leaks())]));`);
        const [open, left] = runJson(process.execPath, [program]);
        expect(left).toEqual([]);
        expect(open).toEqual(Array(2).fill(Array(2).fill("DisposableSet")));
      },
    );
  });
}
