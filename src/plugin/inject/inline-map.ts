import { readFileSync } from "node:fs";
import { basename, dirname, posix, resolve } from "node:path";
import type MagicString from "magic-string";
import { mapOf, type SourceMap } from "./edit.js";

const LINK = /\/\/# sourceMappingURL=(\S+)\s*$/;
const ABSOLUTE = /^([\w-]+:|\/)/;

/** The map that a file links to, with its sources as seen from the file. */
const linkedMap = (code: string, file: string): SourceMap | undefined => {
  const [, url] = LINK.exec(code) ?? [];
  try {
    if (url.startsWith("data:")) {
      const data = url.slice(url.indexOf(",") + 1);
      return JSON.parse(
        /;base64,/.test(url) ? Buffer.from(data, "base64").toString() : decodeURIComponent(data),
      );
    }
    const path = resolve(dirname(file), decodeURIComponent(url));
    const map = JSON.parse(readFileSync(path, "utf8")) as SourceMap;
    const locate = (source: string | null): string | null => {
      if (!source || ABSOLUTE.test(source)) return source;
      const rooted = map.sourceRoot ? `${map.sourceRoot.replace(/\/$/, "")}/${source}` : source;
      return ABSOLUTE.test(rooted) ? rooted : posix.join(posix.dirname(url), rooted);
    };
    return { ...map, sources: map.sources.map(locate), sourceRoot: undefined };
  } catch {
    // Packages often link to a map that they do not ship.
    return undefined;
  }
};

/** The edited code with its map in a comment, which is the only way to give esbuild one. */
export const withInlineMap = (edit: MagicString, file: string): string => {
  // A source is a URL, so a path would be cut at the `#` of a folder such as "C#".
  const source = basename(file).replace(/[#%?]/g, encodeURIComponent);
  const map = mapOf(edit, source, linkedMap(edit.original, file));
  const data = Buffer.from(JSON.stringify(map)).toString("base64");
  // In two parts, or tools would take this line for a link.
  return `${edit.toString().replace(LINK, "")}\n//# ${"sourceMappingURL"}=data:application/json;base64,${data}`;
};
