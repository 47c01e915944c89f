// A build with a plugin is the build without it, plus the polyfill. So each case is built both
// ways. The plain build runs on Node 26, which has the feature, and the other on Node 16, which has
// nothing.
import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { write } from "../../../scripts/lib/files.js";
import { hostModules, nodeBinary, requireHostTool as tool } from "../../../scripts/lib/hosts.js";
import { fixture, runJson } from "../support/consumer.js";
import { createApp } from "../support/plugin-app.js";
import { BANNER, entriesOf, LANDMARK, writeApp } from "./judge/app.js";
import { builders } from "./judge/builders.js";
import { cases } from "./judge/cases.js";

const { app, plugin, remove } = createApp();
afterAll(remove);

const load = (version, format, path) =>
  runJson(nodeBinary(version), [fixture("load-output.cjs"), hostModules, format, path]);

/** Builds a case, and returns its folder and the text of each file in it. */
async function build(settings, isOn) {
  const dir = join(settings.cwd, isOn ? "with" : "without");
  await builders[settings.tool]({ ...settings, dir }, isOn ? plugin : undefined);
  const paths = readdirSync(dir, { recursive: true }).filter((path) => path.includes("."));
  const files = Object.fromEntries(
    paths.map((path) => [path, readFileSync(join(dir, path), "utf8")]),
  );
  const type = settings.format === "es" ? "module" : "commonjs";
  write(join(dir, "package.json"), JSON.stringify({ type, sideEffects: false }));
  return { dir, files };
}

/** esbuild gives the polyfill a shared chunk, and the Vite plugin may give it a file. */
const namesOf = (files) =>
  new Set(
    Object.keys(files)
      .filter((path) => !/erm-polyfill-\w+\.js$/.test(path))
      .map((path) => path.replace(/-[\w-]{8}\./, ".")),
  );

const cssOf = (files) => Object.entries(files).filter(([path]) => path.endsWith(".css"));

const parse = (code, format, ecmaVersion = "latest") =>
  tool("acorn").parse(code, { ecmaVersion, sourceType: format === "es" ? "module" : "script" });

/** Tools that edit a finished file look for the banner and the wrapper at its start. */
function outsideOf(code, format) {
  const statements = /iife|umd/.test(format) ? parse(code, format).body : [];
  return {
    hasBanner: code.includes(BANNER),
    startsWithBanner: code.startsWith(BANNER),
    wrapper: statements.map(({ type }) => type),
  };
}

/** The source text that the map gives for the landmark. */
function sourceAtLandmark(files, path) {
  const { TraceMap, originalPositionFor, sourceContentFor } = tool("@jridgewell/trace-mapping");
  const map = new TraceMap(files[`${path}.map`]);
  const lines = files[path].split("\n");
  const index = lines.findIndex((line) => line.includes(LANDMARK));
  const place = { line: index + 1, column: lines[index].indexOf(LANDMARK) - 1 };
  const { source, line, column } = originalPositionFor(map, place);
  return source && sourceContentFor(map, source).split("\n")[line - 1].slice(column);
}

/** Each packs a finished build again, and drops the imports that bind nothing. */
const secondBundlers = {
  esbuild: (path, outfile) =>
    tool("esbuild").build({
      entryPoints: [path],
      outfile,
      bundle: true,
      format: "cjs",
      logLevel: "silent",
    }),
  async Rollup(input, file) {
    const bundle = await tool("rollup").rollup({
      input,
      treeshake: { moduleSideEffects: false },
      plugins: [
        tool("@rollup/plugin-node-resolve").nodeResolve(),
        tool("@rollup/plugin-commonjs")(),
      ],
      onwarn() {},
    });
    await bundle.write({ file, format: "cjs" });
  },
};

/** Where the manual says that an external package runs before the polyfill. */
const isExternalFirst = ({ tool, format }) =>
  /esbuild|webpack/.test(tool) || format === "iife" || (format === "umd" && /Vite [67]/.test(tool));

/** Whether a chunk names another file of its build, in any format. */
const importsFile = (code) => /["'`]\.\.?\/(shared|erm-polyfill-)/.test(code);

/** Only an import can run before an external package. */
const mayImportOurFile = ({ tool, format, hasExternal }) =>
  /Vite|Roll/.test(tool) && format === "es" && hasExternal;

const titleOf = (settings) =>
  Object.entries(settings)
    .flatMap(([key, value]) => (value === true ? key : value || []))
    .join(", ");

test.each(cases.map((each, index) => [titleOf(each), each, index]))("%s", async (_, row, index) => {
  const { format, target } = row;
  const cwd = join(app, `case${index}`);
  const entries = entriesOf(row);
  writeApp(cwd, row, entries);
  const vite = { "Vite 6": "vite-6", "Vite 7": "vite-7" }[row.tool] ?? "vite";
  symlinkSync(join(hostModules, vite), join(cwd, "node_modules/vite"));
  const plain = await build({ ...row, cwd, entries }, false);
  const ours = await build({ ...row, cwd, entries }, true);

  const expectSameRun = (loader, plainPath, ourPath) => {
    const [expected, actual] = [load(26, loader, plainPath), load(16, loader, ourPath)];
    expect(Object.values(expected.printed)).toContain(`${LANDMARK},closed`);
    if (isExternalFirst(row)) for (const { printed } of [expected, actual]) delete printed.external;
    expect.soft(actual).toEqual(expected);
  };

  expect.soft(namesOf(ours.files)).toEqual(namesOf(plain.files));
  expect.soft(cssOf(ours.files)).toEqual(cssOf(plain.files));
  for (const path of entries.map((name) => `${name}.js`)) {
    expectSameRun(format, join(plain.dir, path), join(ours.dir, path));
    expect.soft(outsideOf(ours.files[path], format)).toEqual(outsideOf(plain.files[path], format));
    if (!importsFile(plain.files[path]) && !mayImportOurFile(row)) {
      expect.soft(importsFile(ours.files[path]), `${path} imports a file`).toBe(false);
    }
    // A minifier may blur the map of the plain build too.
    const places = [`"${LANDMARK}"));`, sourceAtLandmark(plain.files, path)];
    expect.soft(places, "map").toContain(sourceAtLandmark(ours.files, path));
  }
  // Rollup and webpack compile nothing.
  if (target === "es2017" && !/Rollup|webpack/.test(row.tool)) {
    for (const [path, code] of Object.entries(ours.files)) {
      if (path.endsWith(".js")) expect.soft(() => parse(code, format, 2017), path).not.toThrow();
    }
  }
  const packers = { es: ["esbuild", "Rollup"], cjs: ["esbuild"], umd: ["esbuild"] }[format] ?? [];
  // Vite's pages share a common chunk, because they are not bundled again.
  if (row.hasFiveEntries && row.kind === "page" && /Vite/.test(row.tool)) return;
  for (const name of packers) {
    for (const { dir } of [plain, ours])
      await secondBundlers[name](join(dir, "main.js"), join(dir, "packed.cjs"));
    expectSameRun("cjs", join(plain.dir, "packed.cjs"), join(ours.dir, "packed.cjs"));
  }
});
