// Generated programs must leave the same trace on our classes as on an engine's own.
// PROGRAMS and SEED in the environment make the run longer, or another.
import { describe, expect, test } from "vitest";
import { bunBinary, nodeBinary } from "../../scripts/lib/hosts.js";
import { file, fixture, runJson } from "./support/consumer.js";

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
