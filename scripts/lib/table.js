import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root, write } from "./files.js";

/**
 * A Markdown table whose columns line up.
 * @type {(head: string[], rows: string[][]) => string}
 */
export const formatTable = (head, rows) => {
  const widths = head.map((_, column) =>
    Math.max(...[head, ...rows].map((row) => row[column].length)),
  );
  const rule = widths.map((width, column) => "-".repeat(width - 1) + (column ? ":" : "-"));
  /** @type {(cell: string, column: number) => string} */
  const pad = (cell, column) => (column ? cell.padStart(widths[column]) : cell.padEnd(widths[0]));
  return [head, rule, ...rows].map((cells) => `| ${cells.map(pad).join(" | ")} |`).join("\n");
};

/**
 * Prints a table, and puts it into a page of the manual, between the comments that have its name.
 * @type {(name: string, table: string, page?: string) => void}
 */
export const publish = (name, table, page = "docs/performance.md") => {
  console.log(`\n${name}\n\n${table}`);
  const [start, end] = [`<!-- figures: ${name} -->`, "<!-- end -->"];
  const text = readFileSync(join(root, page), "utf8");
  const from = text.indexOf(start);
  if (from < 0) throw new Error(`${page} has no place for the figures "${name}"`);
  const rest = text.slice(text.indexOf(end, from));
  write(join(root, page), `${text.slice(0, from)}${start}\n\n${table}\n\n${rest}`);
};

/** @type {(value: number, digits?: number) => string} */
export const formatNumber = (value, digits = 0) =>
  value.toLocaleString("en", { minimumFractionDigits: digits, maximumFractionDigits: digits });

/**
 * The cells of a published table, with its head as the first row.
 * @type {(name: string, page?: string) => string[][]}
 */
export const readTable = (name, page = "docs/performance.md") => {
  const [, rest] = readFileSync(join(root, page), "utf8").split(`<!-- figures: ${name} -->`);
  const [head, , ...rows] = rest.split("<!-- end -->")[0].trim().split("\n");
  return [head, ...rows].map((row) =>
    row
      .split("|")
      .slice(1, -1)
      .map((cell) => cell.trim()),
  );
};
