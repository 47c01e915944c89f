import { formatNumber } from "../lib/table.js";
import { median } from "./statistics.js";

const [LEFT, PANEL, BAR, TOP, ROW] = [230, 230, 150, 76, 18];
const TITLE = "Operations per second. A longer bar is faster; each group has its own scale.";

/** @type {(rate: number) => string} */
const formatRate = (rate) => formatNumber(Number(rate.toPrecision(3)));

/**
 * A bar chart in SVG: a panel for each engine, and in it a group for each workload.
 * @type {(engines: Record<string, import("./processes.js").Run[]>,
 *   names: string[], workloads: string[]) => string}
 */
export const drawChart = (engines, names, workloads) => {
  /** @type {(group: number, row: number) => number} */
  const yOf = (group, row) => TOP + (group * (names.length + 1) + row) * ROW;
  const labels = workloads.flatMap((workload, group) => [
    `<text x="16" y="${yOf(group, 0) + 11}" font-weight="bold">${workload}</text>`,
    ...names.map(
      (name, row) =>
        `<text x="${LEFT - 8}" y="${yOf(group, row) + 11}" text-anchor="end">${name}</text>`,
    ),
  ]);
  const panels = Object.entries(engines).flatMap(([engine, runs], panel) => {
    const x = LEFT + panel * PANEL;
    const bars = workloads.flatMap((workload, group) => {
      const rates = names.map((name) => 1e9 / median(runs.map((run) => run[name][workload])));
      return rates.map((rate, row) => {
        const [y, width] = [
          yOf(group, row),
          Math.max(1, Math.round((BAR * rate) / Math.max(...rates))),
        ];
        return `<rect x="${x}" y="${y}" width="${width}" height="14" fill="${row ? "#afb8c1" : "#0969da"}"/>
<text x="${x + width + 6}" y="${y + 11}">${formatRate(rate)}</text>`;
      });
    });
    return [
      `<text x="${x}" y="${TOP - 14}" font-size="14" font-weight="bold">${engine}</text>`,
      ...bars,
    ];
  });
  const [width, height] = [
    LEFT + Object.keys(engines).length * PANEL + 10,
    yOf(workloads.length, 0),
  ];
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="12" fill="#1f2328">
<title>${TITLE}</title>
<rect width="100%" height="100%" fill="#fff"/>
<text x="16" y="28" font-size="15" font-weight="bold">${TITLE}</text>
${[...labels, ...panels].join("\n")}
</svg>\n`;
};
