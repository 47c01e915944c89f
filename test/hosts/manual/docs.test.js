import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { root, toolPath, write } from "../../../scripts/lib/files.js";
import { hostModules, nodeBinary } from "../../../scripts/lib/hosts.js";
import { file, folder, installed, run } from "../support/consumer.js";
import { blocks, manual } from "../support/docs.js";
import { tsc } from "../support/tsc.js";

const project = join(folder, "docs");
const programs = blocks.flatMap((block, index) => {
  if (!/^tsx?$/.test(block.language)) return [];
  const next = blocks[index + 1];
  // A recipe keeps its name, by which another may import it.
  const [, recipeName] = /file=(.*)\.tsx?$/.exec(block.tags.join(" ")) ?? [];
  const name =
    recipeName ?? block.place.replace(/\W/g, "-") + (block.tags.includes("vitest") ? ".test" : "");
  const output = next?.tags.includes("output") ? next.code : undefined;
  return { ...block, name, path: join(project, `${name}.${block.language}`), output };
});

beforeAll(() => {
  for (const { path, code } of programs) write(path, code);
  tsc(
    "5.9",
    programs.map(({ path }) => path),
    {
      noEmit: false,
      outDir: join(project, "out"),
      module: "nodenext",
      jsx: "react-jsx",
      skipLibCheck: true,
      // Node 22's types, for node:sqlite.
      typeRoots: [hostModules],
      types: ["types-node-22"],
    },
  );
});

const runVitest = (filter) =>
  run(nodeBinary(20), [toolPath("vitest"), "run", "--root", project, filter]);

// Those with `file=` are compiled here, and run by a test of their own.
const runnable = programs.filter(({ tags }) => !tags.some((tag) => tag.startsWith("file=")));

test.each(runnable)("the program at $place runs", ({ name, tags, output }) => {
  if (tags.includes("vitest")) return expect(runVitest(`${name}.ts`)).toMatch(/Tests +1 passed/);
  const dom = `const { window } = new (require("jsdom").JSDOM)();
    Object.assign(globalThis, { window, document: window.document, navigator: window.navigator });`;
  const version = tags.find((tag) => tag.startsWith("node"))?.slice(4) ?? 20;
  const flags = tags.includes("dom") ? ["-r", file(dom, "cjs")] : [];
  const printed = run(nodeBinary(version), [...flags, join(project, "out", `${name}.js`)]);
  if (output) expect(printed).toBe(output);
});

test("every block is of a kind that a test or a reader checks", () => {
  const isCovered = ({ language, tags }) =>
    /^(tsx?|sh|text|html)$/.test(language) || tags.some((tag) => tag.startsWith("file="));
  expect(blocks.filter((block) => !isCovered(block))).toEqual([]);
});

test("each recipe has a name of its own, which a test asks for", () => {
  const tests = ["manual", "plugins", "frameworks", "install", "lint", "tools", "engines"]
    .map((name) => join(root, "test/hosts", name))
    .flatMap((path) => readdirSync(path).map((name) => join(path, name)))
    .filter((path) => path.endsWith(".js"))
    .map((path) => readFileSync(path, "utf8"))
    .filter((code) => /\brecipe\(/.test(code));
  const names = blocks.flatMap(({ tags }) => /file=(\S+)/.exec(tags.join(" "))?.[1] ?? []);
  expect(names).toEqual([...new Set(names)]);
  expect(names.filter((name) => !tests.some((code) => code.includes(`"${name}"`)))).toEqual([]);
});

test.each([...manual.keys()])(
  "in the installed package, the links of %s lead somewhere",
  (page) => {
    const anchorsOf = (path) =>
      [...manual.get(path).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
        title
          .toLowerCase()
          .replace(/[^\w -]/g, "")
          .replaceAll(" ", "-"),
      );
    const broken = [...manual.get(page).matchAll(/\]\(([^ )#]*)(?:#([^)]*))?\)/g)].filter(
      ([, target, anchor]) => {
        const path = target ? join(dirname(page), target) : page;
        return !existsSync(join(installed, path)) || (anchor && !anchorsOf(path).includes(anchor));
      },
    );
    expect(broken.map(([link]) => link)).toEqual([]);
  },
);
