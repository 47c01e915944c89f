import { formatNumber } from "../lib/table.js";

/** How often each comparison is run. */
export const RUNS = 5;

/** @type {(values: number[]) => number} */
export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** @type {(values: number[]) => number} */
export const lowerQuartile = (values) => values.toSorted((a, b) => a - b)[values.length >> 2];

/** @type {(values: number[]) => number} */
export const geometricMean = (values) =>
  values.reduce((product, value) => product * value) ** (1 / values.length);

/**
 * The median of the runs' ratios, and their range.
 * @type {(ratios: number[]) => string}
 */
export const formatRatios = (ratios) => {
  const middle = median(ratios);
  const [typical, low, high] = [middle, Math.min(...ratios), Math.max(...ratios)].map((ratio) =>
    formatNumber(ratio, middle < 3 ? 2 : middle < 10 ? 1 : 0),
  );
  return `${typical}× (${low}–${high})`;
};
