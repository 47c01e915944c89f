// A library with `declaration: true` must be able to name every type that it infers from ours.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { readJson, write } from "../../../scripts/lib/files.js";
import { folder, installed } from "../support/consumer.js";
import { tsc } from "../support/tsc.js";

const { exports } = readJson(join(installed, "package.json"));
const sections = readFileSync(join(import.meta.dirname, "api.snapshot.txt"), "utf8").split("\n\n");

/**
 * Has the compiler infer an export, what it takes and gives, and the same of each member of that.
 */
const sourceFor = (entry, names) => `${
  // A plugin is its module's default export, or its `module.exports`.
  names.includes("default")
    ? `import plugin from "${entry}"; const entry = { default: plugin };`
    : `import * as entry from "${entry}";`
}
  type Parts<F> = F extends (...args: infer Args) => infer Result
    ? Args[number] | Awaited<Result>
    : F extends new () => infer Instance ? Instance : F;
  type Members<T> = T extends (...args: infer Args) => unknown ? Args[number] | Parts<T> : T extends object ? Parts<T[keyof T]> : never;
  // As Vue's \`ref\` does, which has the compiler write out each member.
  declare function spread<T>(value: T): T extends object ? { [Key in keyof T]: T[Key] } : T;
  declare function partsOf<F>(value: F): Parts<F>;
  declare function membersOf<T>(value: T): Members<T>;
  ${names
    .map(
      (name) => `export const ${name}Itself = [entry.${name}];
      export const ${name}Parts = partsOf(entry.${name});
      export const ${name}Spread = spread(${name}Parts);
      export const ${name}Members = membersOf(${name}Parts);`,
    )
    .join("\n")}`;

const programs = Object.keys(exports)
  .filter((subpath) => exports[subpath].types)
  .map((subpath) => {
    const entry = `erm-polyfill${subpath.slice(1)}`;
    const section = sections.find((text) => text.split("\n")[0] === entry);
    const names = [...section.matchAll(/value (\w+)/g)].map(([, name]) => name);
    return { entry, names, source: sourceFor(entry, names) };
  })
  .filter(({ names }) => names.length);

describe.each([
  ["5.2", "node16", "ts"],
  ["5.9", "node16", "cts"],
  ["6", "bundler", "ts"],
  ["7", "node16", "ts"],
])("TypeScript %s, %s resolution, a .%s file", (version, moduleResolution, extension) => {
  // Each by itself: what one entry brings into the program could hide what another lacks.
  test.each(programs)("$entry", ({ entry, source }) => {
    const cwd = join(folder, "declarations", version, entry);
    const path = join(cwd, `library.${extension}`);
    write(path, source);
    const module = moduleResolution === "bundler" ? "esnext" : "node16";
    const options = {
      module,
      moduleResolution,
      noEmit: false,
      declaration: true,
      rootDir: cwd,
      esModuleInterop: true,
      skipLibCheck: true,
    };
    const types = entry.endsWith("node") ? ["node"] : [];
    expect(tsc(version, [path], { ...options, types, lib: ["es2022"] })).toBe("");
    const emitted = join(
      cwd,
      readdirSync(cwd).find((name) => name.includes(".d.")),
    );
    expect(readFileSync(emitted, "utf8")).not.toMatch(/\/dist\/|node_modules/);
    if (version === "7")
      expect(tsc(version, [emitted], { module, types, lib: ["es2022"] })).toBe("");
  });
});
