import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../../../scripts/lib/files.js";

const pages = readdirSync(join(root, "docs")).filter((name) => name.endsWith(".md"));

/** The text of each page of the manual, by its path. */
export const manual = new Map(
  ["README.md", "CHANGELOG.md", "CONTRIBUTING.md", ...pages.map((name) => `docs/${name}`)].map(
    (path) => [path, readFileSync(join(root, path), "utf8")],
  ),
);

/** A page as one line, in which to look for a phrase. */
export const proseOf = (path) => manual.get(path).replace(/\s+/g, " ");

/** Every fenced block. CONTRIBUTING.md explains the tags after the language. */
export const blocks = [...manual].flatMap(([path, text]) =>
  [...text.matchAll(/^```(.*)\n([\s\S]*?)^```$/gm)].map(({ 1: info, 2: code, index }) => {
    const [language, ...tags] = info.split(" ");
    return { place: `${path}:${text.slice(0, index).split("\n").length}`, language, tags, code };
  }),
);

/** The code of the block that is tagged as this file of a recipe. */
export const recipe = (name) => blocks.find(({ tags }) => tags.includes(`file=${name}`)).code;
