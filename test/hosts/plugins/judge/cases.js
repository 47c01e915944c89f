// The builds that the judge compares. For each tool, every pair of values meets at least once.
const OLD_FORMATS = ["es", "cjs", "iife", "umd", "amd", "system"];
const NEW_FORMATS = ["es", "cjs", "iife", "umd"];
const KINDS = ["page", "lib", "server", "worker"];

const tools = {
  "Vite 6": { format: OLD_FORMATS, kind: KINDS },
  "Vite 7": { format: OLD_FORMATS, kind: KINDS },
  "Vite 8": { format: NEW_FORMATS, kind: KINDS },
  "Rollup 4": { format: OLD_FORMATS, kind: KINDS },
  "Rollup 5": { format: OLD_FORMATS, kind: KINDS },
  Rolldown: { format: NEW_FORMATS, kind: KINDS },
  esbuild: { format: ["es", "cjs", "iife"], kind: ["page", "server"] },
  webpack: { format: OLD_FORMATS, kind: ["lib", "server"] },
};

const choices = {
  target: ["default", "es2017"],
  isMinified: [false, true],
  hasExternal: [false, true],
  hasTwoEntries: [false, true],
};

const combinations = (table) =>
  Object.entries(table).reduce(
    (rows, [key, values]) => rows.flatMap((row) => values.map((each) => ({ ...row, [key]: each }))),
    [{}],
  );

function isPossible({ tool, kind, format, hasTwoEntries }) {
  if (/Vite/.test(tool) && kind === "worker") return format === "es" || format === "iife";
  return !(/Vite|Roll/.test(tool) && hasTwoEntries && /iife|umd/.test(format));
}

const pairsOf = (row) =>
  Object.entries(row).flatMap((first, index, all) =>
    all.slice(index + 1).map((second) => `${first} ${second}`),
  );

/** Takes the row with the most pairs that have not met yet, until all have. */
function coverPairs(rows) {
  const unmet = new Set(rows.flatMap(pairsOf));
  const gain = (row) => pairsOf(row).filter((pair) => unmet.has(pair)).length;
  const chosen = [];
  while (unmet.size) {
    const best = rows.reduce((a, b) => (gain(b) > gain(a) ? b : a));
    for (const pair of pairsOf(best)) unmet.delete(pair);
    chosen.push(best);
  }
  return chosen;
}

/** With more than three entries, the Vite plugin may share a copy. A worker has only one entry. */
const withFiveEntries = (tool, { kind }) =>
  combinations({
    tool: [tool],
    format: ["es", "cjs"],
    kind: kind.filter((each) => each !== "worker"),
    target: ["default"],
    hasFiveEntries: [true],
  }).filter((row) => row.format === "es" || row.kind === "server");

/** `ALL_BUILDS=1` in the environment gives every combination. */
export const cases = Object.entries(tools).flatMap(([tool, own]) => {
  const rows = combinations({ tool: [tool], ...own, ...choices }).filter(isPossible);
  return [...(process.env.ALL_BUILDS ? rows : coverPairs(rows)), ...withFiveEntries(tool, own)];
});
