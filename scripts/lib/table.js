import { readdirSync, readFileSync } from "node:fs";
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
 * The path and text of the page of the manual that has a place for a table.
 * @type {(name: string) => { path: string, text: string }}
 */
const pageWith = (name) => {
  const docs = readdirSync(join(root, "docs")).map((file) => `docs/${file}`);
  const page = ["README.md", ...docs]
    .map((file) => ({ path: join(root, file), text: readFileSync(join(root, file), "utf8") }))
    .find(({ text }) => text.includes(`<!-- figures: ${name} -->`));
  if (!page) throw new Error(`The manual has no place for the figures "${name}"`);
  return page;
};

/** @type {(name: string, table: string) => void} */
export const print = (name, table) => console.log(`\n${name}\n\n${table}`);

/**
 * Prints a table, and puts it into a page of the manual, between the comments that have its name.
 * @type {(name: string, table: string) => void}
 */
export const publish = (name, table) => {
  print(name, table);
  const [start, end] = [`<!-- figures: ${name} -->`, "<!-- end -->"];
  const { path, text } = pageWith(name);
  const from = text.indexOf(start);
  const rest = text.slice(text.indexOf(end, from));
  write(path, `${text.slice(0, from)}${start}\n\n${table}\n\n${rest}`);
};

/** @type {(value: number, digits?: number) => string} */
export const formatNumber = (value, digits = 0) =>
  value.toLocaleString("en", { minimumFractionDigits: digits, maximumFractionDigits: digits });

/**
 * The cells of a published table, with its head as the first row.
 * @type {(name: string) => string[][]}
 */
export const readTable = (name) => {
  const [, rest] = pageWith(name).text.split(`<!-- figures: ${name} -->`);
  const [head, , ...rows] = rest.split("<!-- end -->")[0].trim().split("\n");
  return [head, ...rows].map((row) =>
    row
      .split("|")
      .slice(1, -1)
      .map((cell) => cell.trim()),
  );
};
