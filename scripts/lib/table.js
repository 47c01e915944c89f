/**
 * Prints a Markdown table, so that it can go into the docs as it is.
 * @type {(title: string, head: string[], rows: (string | number)[][]) => void}
 */
export const printTable = (title, head, rows) => {
  const lines = [head, head.map((_, column) => (column ? "--:" : "---")), ...rows];
  console.log(`\n${title}\n\n${lines.map((cells) => `| ${cells.join(" | ")} |`).join("\n")}`);
};

/** @type {(value: number, digits?: number) => string} */
export const formatNumber = (value, digits = 0) =>
  value.toLocaleString("en", { minimumFractionDigits: digits, maximumFractionDigits: digits });
