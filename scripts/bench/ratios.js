import { formatNumber, formatTable } from "../lib/table.js";
import { formatRatios, geometricMean, median } from "./statistics.js";

/** @typedef {import("./processes.js").Run} Run */

const OURS = "erm-polyfill";

/**
 * How many times as long a peer takes, by the geometric mean of these workloads.
 * @type {(runs: Run[], peer: string, workloads: string[]) => string}
 */
const ratioOf = (runs, peer, workloads) =>
  formatRatios(
    runs.map((run) => geometricMean(workloads.map((key) => run[peer][key] / run[OURS][key]))),
  );

/**
 * Our time for each workload, and how many times as long each peer takes.
 * @type {(runs: Run[], inMean?: string[]) => string}
 */
export const ratioTable = (runs, inMean) => {
  const peers = Object.keys(runs[0]).filter((name) => name !== OURS);
  const rows = Object.keys(runs[0][OURS]).map((key) => [
    key,
    `${formatNumber(median(runs.map((run) => run[OURS][key])))} ns`,
    ...peers.map((peer) => ratioOf(runs, peer, [key])),
  ]);
  if (inMean) {
    rows.splice(inMean.length, 0, [
      "**geometric mean**",
      "",
      ...peers.map((peer) => ratioOf(runs, peer, inMean)),
    ]);
  }
  return formatTable(["Workload", OURS, ...peers], rows);
};
