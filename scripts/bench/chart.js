import { formatNumber } from "../lib/table.js";

const [WIDTH, LEFT, BAR, ROW] = [760, 250, 420, 18];

/**
 * A bar chart in SVG of operations per second: a group per workload, scaled to its fastest.
 * @type {(title: string, medians: import("./processes.js").Medians, workloads: string[]) => string}
 */
export const drawChart = (title, medians, workloads) => {
  const names = Object.keys(medians);
  const groupHeight = (names.length + 1) * ROW;
  const groups = workloads.flatMap((workload, group) => {
    const top = 52 + group * groupHeight;
    const fastest = Math.min(...names.map((name) => medians[name][workload]));
    const bars = names.map((name, row) => {
      const time = medians[name][workload];
      const [y, width] = [top + row * ROW, Math.max(1, Math.round((BAR * fastest) / time))];
      return `<text x="${LEFT - 8}" y="${y + 11}" text-anchor="end">${name}</text>
<rect x="${LEFT}" y="${y}" width="${width}" height="14" fill="${row ? "#afb8c1" : "#0969da"}"/>
<text x="${LEFT + width + 6}" y="${y + 11}">${formatNumber(time)} ns</text>`;
    });
    return [`<text x="16" y="${top + 11}" font-weight="bold">${workload}</text>`, ...bars];
  });
  const height = 52 + workloads.length * groupHeight;
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" font-family="sans-serif" font-size="12" fill="#1f2328">
<title>${title}</title>
<rect width="100%" height="100%" fill="#fff"/>
<text x="16" y="28" font-size="15" font-weight="bold">${title}</text>
${groups.join("\n")}
</svg>\n`;
};
