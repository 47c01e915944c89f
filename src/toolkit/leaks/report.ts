import type { Leak } from "./place.js";

const MAX_PLACES = 10;

export const describeLeak = ({ kind, file, line, column }: Leak): string =>
  `${kind} from ${file}:${line}:${column}`;

/** One line for each place, the worst first. */
export const formatReport = (leaks: Leak[]): string => {
  const counts = new Map<string, number>();
  for (const place of leaks.map(describeLeak)) counts.set(place, (counts.get(place) ?? 0) + 1);
  const lines = [...counts]
    .sort((a, b) => b[1] - a[1])
    .slice(0, MAX_PLACES)
    .map(([place, count]) => `${count} × ${place}`);
  if (counts.size > MAX_PLACES) lines.push(`and ${counts.size - MAX_PLACES} more`);
  const subject = leaks.length === 1 ? "1 resource was" : `${leaks.length} resources were`;
  return [`${subject} not disposed:`, ...lines].join("\n  ");
};
