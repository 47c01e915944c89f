// Lists the files that the pinned commit has for us. Run it after moving the pin.
import { write } from "../lib/files.js";
import { manifestPath, sha256, suiteFolders } from "./pin.js";
import { readRepository, source } from "./repository.js";

// A polyfill has no say in syntax errors, and the harness cannot run modules on Node.
const cases = [...readRepository(source, suiteFolders)].filter(
  ([path, text]) => !/_FIXTURE/.test(path) && !/^ +phase: parse|^flags:.*module/m.test(`${text}`),
);

const includes = cases.flatMap(
  ([, text]) => /^includes: *\[(.*)\]/m.exec(`${text}`)?.[1].split(/, */) ?? [],
);
const harness = ["assert.js", "sta.js", "doneprintHandle.js", ...includes];
const support = ["LICENSE", "package.json", ...new Set(harness.map((name) => `harness/${name}`))];

const files = [...readRepository(source, support), ...cases];
write(manifestPath, files.map(([path, contents]) => `${sha256(contents)}  ${path}\n`).join(""));
console.log(`${cases.length} cases, ${files.length} files.`);
