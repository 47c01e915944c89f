import { cpSync, readFileSync, symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { root, toolPath, write } from "../../../scripts/lib/files.js";
import { hostModules, nodeBinary } from "../../../scripts/lib/hosts.js";
import { createCorpus, findUsing, lint } from "../../../scripts/lib/lint-corpus.js";
import { fixture, folder, installed, run } from "../support/consumer.js";
import { blocks, recipe } from "../support/docs.js";
import { compilerOptions, createProject, plugin } from "../support/lint-project.js";
import { tsc } from "../support/tsc.js";

const { recommended } = plugin.configs;
const placesOf = (reports) => reports.map(({ place }) => place).sort();

describe("the types of other packages", () => {
  const read = (name) => [name, readFileSync(fixture(`lint/${name}`), "utf8")];
  const files = Object.fromEntries(["playwright.ts", "quiet-packages.ts"].map(read));
  const project = createProject("cases", files);
  const marked = (pattern) =>
    Object.entries(files).flatMap(([name, code]) =>
      code.split("\n").flatMap((line, index) => {
        const match = pattern.exec(line);
        return match ? `src/${name}:${index + 1} ${match[1] ?? ""}` : [];
      }),
    );

  test("the cases compile, so that no type in them is unknown", () => {
    const paths = Object.keys(files).map((name) => join(project, "src", name));
    expect(tsc("5.9", paths, compilerOptions)).toBe("");
  });

  test("it reports the marked lines, and says what to write", async () => {
    const reports = await lint(project, [recommended]);
    const expected = marked(/\/\/ reported(?:: (.*))?$/);
    expect(placesOf(reports)).toEqual(expected.map((each) => each.split(" ")[0]).sort());
    const advice = reports.map(
      ({ place, message }) => `${place} ${/Declare it with `(.*?)`/.exec(message)[1]}`,
    );
    expect(advice).toEqual(
      expect.arrayContaining(expected.filter((each) => each.endsWith("using"))),
    );
  });

  test("`strict` reports nothing in the quiet ones either", async () => {
    expect(await lint(project, [plugin.configs.strict], ["src/quiet-packages.ts"])).toEqual([]);
  });
});

describe.each(["eslint-9", "eslint"])("the command of %s", (name) => {
  const source =
    'import { open } from "node:fs/promises";\nconst file = await open("a");\nawait file.read();\n';
  const reportsWith = (config, files = { "app.ts": source }) => {
    const cwd = createProject(`${name}-${config.length}`, files);
    write(join(cwd, "eslint.config.js"), config);
    const args = [
      toolPath(name, "eslint", hostModules),
      "--format=json",
      "--output-file=out.json",
      ".",
    ];
    expect(() => run(nodeBinary(20), args, { cwd })).toThrow(": 1\n");
    return JSON.parse(readFileSync(join(cwd, "out.json"), "utf8")).flatMap(({ messages }) =>
      messages.map(({ message }) => message),
    );
  };

  test("finds the forgotten `using` with the manual's configuration", () => {
    expect(reportsWith(recipe("eslint.config.js"))).toEqual([
      "`file` is a disposable `FileHandle` that is neither disposed nor handed on. Declare it with `await using` if it should end with this block.",
    ]);
  });

  test("takes the manual's options, and stays strict with them", () => {
    const closed = (open) =>
      `export async function run() { const it = ${open}; await it.read(); await it.close(); }`;
    const files = {
      "file.ts": `import { open } from "node:fs/promises"; ${closed('await open("a")')}`,
      "span.ts": `declare class Span { read(): void; close(): void; [Symbol.dispose](): void } ${closed("new Span()")}`,
    };
    expect(reportsWith(recipe("strict/eslint.config.js"), files)).toEqual([
      expect.stringContaining(
        "`FileHandle` that stays open if `await it.read()` throws. Declare it with `await using`",
      ),
    ]);
  });

  test("checks JavaScript, Vue and Svelte files with the manual's configuration", () => {
    const files = {
      "app.js": source,
      "App.vue": `<script setup lang="ts">${source}</script>`,
      "App.svelte": `<script lang="ts">${source}</script>`,
    };
    expect(reportsWith(recipe("components/eslint.config.js"), files)).toEqual(
      Array(3).fill(expect.stringContaining("`file` is a disposable")),
    );
  });

  test("says so if there is no type information", () => {
    expect(reportsWith(recipe("eslint.config.js").replace("projectService: true", ""))).toEqual([
      expect.stringContaining("needs type information"),
    ]);
  });
});

describe.each([
  { name: "puppeteer-core", found: [34, 42], reports: ["src/cdp/Binding.ts:51"] },
  { name: "@evolu/common", found: [29, 41], reports: ["src/local-first/Evolu.ts:1042"] },
  { name: "@trpc/server", found: [13, 14], reports: [] },
])("on the source of $name", ({ name, found, reports }) => {
  const measure = async (forget) => {
    const project = join(folder, `corpus-${forget}`, name);
    createCorpus(project, name);
    return [findUsing(project, forget), placesOf(await lint(project, [recommended]))];
  };

  test(`it finds ${found.join(" of ")} \`using\` declarations, once they are \`const\``, async () => {
    const [forgotten, reported] = await measure(true);
    const hits = forgotten.filter((place) => reported.includes(place));
    expect([hits.length, forgotten.length]).toEqual(found);
  });

  test("as it is, it gets only the reports that we know of", async () => {
    expect((await measure(false))[1]).toEqual(reports);
  });
});

test("our own source, examples and manual have only the leaks that they mean to show", async () => {
  const programs = blocks.filter(({ language }) => /^tsx?$/.test(language));
  const project = createProject(
    "own",
    Object.fromEntries(
      programs.map(({ place, language, code }) => [
        `${place.replace(/\W/g, "-")}.${language}`,
        code,
      ]),
    ),
  );
  cpSync(join(root, "src"), join(project, "src/library"), { recursive: true });
  cpSync(join(root, "examples/files.ts"), join(project, "src/files.ts"));
  symlinkSync(join(root, "node_modules"), join(project, "src/library/node_modules"));
  const lineAt = ({ place, line }) =>
    readFileSync(join(project, place.split(":")[0]), "utf8").split("\n")[line - 1];
  const lines = (await lint(project, [recommended])).map(lineAt);
  expect(lines.filter((line) => !line.includes("should be `using`"))).toEqual([]);
  expect(lines.length).toBeGreaterThan(0);
});

describe("the rule's TypeScript", () => {
  const leak = "export function run() { const stack = new DisposableStack(); stack.defer(run); }";

  test.each(["typescript-5.2", "typescript-7"])("is the parser's, beside %s", async (other) => {
    const cwd = createProject(other, { "app.ts": leak });
    const copy = join(cwd, "node_modules/erm-polyfill");
    cpSync(installed, copy, { recursive: true });
    symlinkSync(join(hostModules, other), join(cwd, "node_modules/typescript"));
    const { configs } = createRequire(`${cwd}/`)("erm-polyfill/plugin/eslint");
    expect(placesOf(await lint(cwd, [configs.recommended]))).toEqual(["src/app.ts:1"]);
  });

  test("is the project's, where the project brings its own `lib` files", async () => {
    const cwd = createProject("no-lib", { "app.ts": leak });
    for (const name of ["es5", "es2015.symbol", "esnext.disposable"]) {
      cpSync(join(hostModules, `typescript/lib/lib.${name}.d.ts`), join(cwd, `${name}.d.ts`));
    }
    write(join(cwd, "tsconfig.json"), '{ "compilerOptions": { "noLib": true, "types": [] } }');
    expect(placesOf(await lint(cwd, [recommended]))).toEqual(["src/app.ts:1"]);
  });
});
