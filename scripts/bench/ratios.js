import { formatNumber, printTable } from "../lib/table.js";

/** @type {(values: number[]) => number} */
const geometricMean = (values) =>
  values.reduce((product, value) => product * value) ** (1 / values.length);

/**
 * Prints our time for each workload, and how many times as long each peer takes.
 * @type {(title: string, medians: import("./processes.js").Medians, inMean?: string[]) => void}
 */
export const printRatios = (title, { "erm-polyfill": ours, ...peers }, inMean) => {
  const times = Object.values(peers);
  /** @type {(ratio: number) => string} */
  const format = (ratio) => `${formatNumber(ratio, ratio < 10 ? 2 : 0)}×`;
  const rows = Object.keys(ours).map((key) => [
    key,
    `${formatNumber(ours[key])} ns`,
    ...times.map((peer) => format(peer[key] / ours[key])),
  ]);
  if (inMean) {
    const means = times.map((peer) => geometricMean(inMean.map((key) => peer[key] / ours[key])));
    rows.splice(inMean.length, 0, [
      "**geometric mean**",
      "",
      ...means.map((mean) => `**${format(mean)}**`),
    ]);
  }
  printTable(title, ["Workload", "erm-polyfill", ...Object.keys(peers)], rows);
};
