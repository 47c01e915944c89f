// npm run bench [-- section ...]: runs the named sections, or all, and prints their figures. Those
// that the manual shows are written into it.
import { cpus } from "node:os";
import { load, scale, test262 } from "./footprint.js";
import { lowered, polyfills, v8 } from "./stacks.js";
import { summary } from "./summary.js";
import { bursts, scopes, set } from "./toolkit.js";
import { build, lint } from "./tools.js";

/** @type {Record<string, () => void>} */
const sections = {
  polyfills,
  lowered,
  v8,
  set,
  bursts,
  scopes,
  build,
  lint,
  load,
  scale,
  test262,
  summary,
};

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(sections);
const unknown = chosen.find((name) => !Object.hasOwn(sections, name));
if (unknown)
  throw new Error(`bench: no section "${unknown}"; there are ${Object.keys(sections).join(", ")}`);
console.log(`${cpus().length} cores of ${cpus()[0].model}.`);
for (const name of chosen) sections[name]();
