// Builds dist/: the JavaScript (tsup, then Rollup), the declarations (tsc), and Node's `import`
// entries.
import { appendFileSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, join } from "node:path";
import { readJson, root, runTool, write } from "./lib/files.js";

const dist = join(root, "dist");
rmSync(dist, { recursive: true, force: true });
runTool("tsup");
runTool("rollup", ["--config", "--silent"]);
// `npm run typecheck` checks the types, so an install from git need not wait for that.
runTool("typescript", ["-p", "tsconfig.json", "--noCheck"], "tsc");
for (const folder of ["cjs", "native"]) {
  write(join(dist, folder, "package.json"), '{ "type": "commonjs" }\n');
}

// Of the plugins, only the entry points have public types.
for (const entry of readdirSync(join(dist, "esm/plugin"), { withFileTypes: true })) {
  if (entry.isDirectory()) rmSync(join(dist, "esm/plugin", entry.name), { recursive: true });
}

for (const file of readdirSync(join(dist, "esm"), { recursive: true, encoding: "utf8" })) {
  if (file.includes(".native.")) rmSync(join(dist, "esm", file));
  if (file.includes(".native.") || !file.endsWith(".d.ts")) continue;
  // `#private` makes a class nominal. A host's own stack, and the CommonJS types, must fit too.
  const types = readFileSync(join(dist, "esm", file), "utf8").replace(/^ *#private;\r?\n/gm, "");
  write(join(dist, "esm", file), types);
  // A plugin is its module's `module.exports`.
  write(join(dist, "cjs", file), types.replace(/^export default (\w+);/m, "export = $1;"));
}

// In Node, `import` goes through the CommonJS files, so that a process has one copy of each class.
const require = createRequire(import.meta.url);
for (const target of Object.values(readJson(join(root, "package.json")).exports)) {
  if (!target.types) continue;
  const names = target.node
    ? Object.keys(require(join(root, target.default))).join(", ")
    : "default";
  const from = `"./${basename(target.default)}"`;
  write(
    join(root, (target.node ?? target).import),
    names ? `export { ${names} } from ${from};\n` : `import ${from};\n`,
  );
}

// These end in a comment, which must not swallow the first line of a script that is joined to them.
for (const name of ["erm-polyfill.min.js", "erm-polyfill.module.min.js"]) {
  appendFileSync(join(dist, name), "\n");
}

// The Vite plugin gives this to Vitest. By name, so that Node and a browser each get their own
// build.
write(join(dist, "cjs/plugin/vitest-setup.mjs"), 'import "erm-polyfill/auto";\n');
