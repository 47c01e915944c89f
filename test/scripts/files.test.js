import { posix, win32 } from "node:path";
import { expect, test } from "vitest";
import { isOutside } from "../../scripts/lib/files.js";

test.each([
  ["C:\\ours", "D:\\app", true, win32],
  ["C:\\ours", "C:\\app", true, win32],
  ["C:\\ours", "C:\\ours\\test", false, win32],
  ["/ours", "/", true, posix],
  ["/ours", "/ours", false, posix],
])("seen from %s, %s is another project: %s", (folder, path, expected, system) => {
  expect(isOutside(folder, path, system)).toBe(expected);
});
