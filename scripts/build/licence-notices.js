import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { readJson, write } from "../lib/files.js";

/** @type {(folder: string) => string} */
const noticeOf = (folder) => {
  const { name, version } = readJson(join(folder, "package.json"));
  const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
  if (!licence) throw new Error(`${name} is bundled, but has no licence file`);
  return `${name} ${version}\n\n${readFileSync(join(folder, licence), "utf8").trim()}\n`;
};

/**
 * An esbuild plugin that writes the licence of each bundled package beside the bundle.
 * @type {import("esbuild").Plugin}
 */
export const licenceNotices = {
  name: "licence-notices",
  setup({ initialOptions, onEnd }) {
    initialOptions.metafile = true;
    onEnd(({ metafile }) => {
      const folders = Object.keys(metafile?.inputs ?? {}).flatMap(
        (path) => path.match(/.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? [],
      );
      const notices = [...new Set(folders)].sort().map(noticeOf);
      write(
        join(initialOptions.outdir ?? "", "THIRD-PARTY-NOTICES.txt"),
        notices.join("\n---\n\n"),
      );
    });
  },
};
