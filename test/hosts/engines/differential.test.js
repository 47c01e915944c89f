// Generated programs must leave the same trace on our classes as on an engine's own.
// PROGRAMS and SEED in the environment make the run longer, or another.
import { describe, expect, test } from "vitest";
import { bunBinary, nodeBinary } from "../../../scripts/lib/hosts.js";
import { file, fixture, run, runJson } from "../support/consumer.js";
import { reactNative } from "../support/engines.js";

const numRuns = Number(process.env.PROGRAMS ?? 3000);
const seed = Number(process.env.SEED ?? 1);
const timeout = 100_000 + numRuns * 10;

const engines = [
  {
    name: "Node 26",
    binary: nodeBinary(26),
    deviations: ["move in a getter", "dispose in a getter", "return argument"],
  },
  { name: "Bun", binary: bunBinary("current"), deviations: ["throwing constructor"] },
];

describe.each(engines)("$name", ({ name, binary, deviations }) => {
  const compare = (options) => {
    const all = { candidate: "ours", allow: deviations, seed, numRuns, ...options };
    const program = file(`import { compare } from "${fixture("differential/compare.js")}";
      console.log(JSON.stringify(await compare(${JSON.stringify(all)})));`);
    return runJson(binary, [program], { timeout });
  };

  test.for(["ours", "React Native"])(
    "no program tells %s from the engine's",
    { timeout },
    (candidate) => {
      const { programs, events, difference } = compare({ candidate });
      expect(difference?.candidate, JSON.stringify(difference?.program)).toEqual(
        difference?.engine,
      );
      expect(programs).toBe(numRuns);
      expect(events).toBeGreaterThan(programs * 10);
      console.log(`${name}, ${candidate}: ${programs} programs, ${events} events, seed ${seed}`);
    },
  );

  test("the comparison tells core-js from the engine", () => {
    expect(compare({ candidate: "core-js" }).difference).not.toBeNull();
  });

  for (const deviation of deviations) {
    test(`the engine still deviates: ${deviation}`, () => {
      const allow = deviations.filter((other) => other !== deviation);
      expect(compare({ allow, numRuns: 20_000 }).difference).not.toBeNull();
    });
  }
});

const releases89 = Object.keys(reactNative).filter((name) => name.includes("0.89"));

test.for(releases89)("%s leaves the traces of Node 26's own stacks", { timeout }, (name) => {
  // Babel's `await` hangs on a throwing `constructor`, and Hermes's promises call a `then` too
  // early.
  const allow = [...engines[0].deviations, "throwing constructor"];
  if (name.includes("Hermes")) allow.push("thenable");
  const recorder = file(`import { record } from "${fixture("differential/compare.js")}";
    console.log(JSON.stringify(await record(${JSON.stringify({ allow, seed, numRuns })})));`);
  const recording = run(nodeBinary(26), [recorder], { timeout, maxBuffer: 2 ** 30 });
  const { programs, difference } = reactNative[name].engine(
    file(`import { printJson } from "${fixture("collect.js")}";
      import { replay } from "${fixture("differential/replay.js")}";
      printJson(replay(JSON.parse(${JSON.stringify(recording)})));`),
  );
  expect(difference?.candidate, JSON.stringify(difference?.program)).toEqual(difference?.engine);
  expect(programs).toBe(numRuns);
});
