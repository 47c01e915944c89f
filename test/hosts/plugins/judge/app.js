// The app that the judge builds. It never imports the polyfill.
import { join } from "node:path";
import { write } from "../../../../scripts/lib/files.js";

export const BANNER = "// ==UserScript==";

/** A text that is in the source once, and that the judge looks up in the source map. */
export const LANDMARK = "landmark";

const CONNECTION = `class Connection {
  constructor(log) { this.log = log; }
  [Symbol.dispose]() { this.log.push("closed"); }
}`;

/**
 * Four of five entries share a chunk that does not mention the feature. `main` uses nothing of it,
 * so a second bundler drops it there.
 */
const HEADS_OF_FIVE = {
  main: 'import "./common.js";',
  ...Object.fromEntries(
    ["second", "third", "fourth"].map((name) => [
      name,
      'import { count } from "./common.js"; count();',
    ]),
  ),
  alone: "",
};

export function entriesOf({ hasTwoEntries, hasFiveEntries }) {
  if (hasFiveEntries) return Object.keys(HEADS_OF_FIVE);
  return hasTwoEntries ? ["main", "other"] : ["main"];
}

function headOf(name, { hasExternal, hasFiveEntries }) {
  if (hasFiveEntries) return `${HEADS_OF_FIVE[name]}\n${CONNECTION}`;
  return `import "./style.css";
${hasExternal ? 'import pool from "pool"; globalThis.report("external", pool.isSound);' : ""}
import { Connection } from "./connection.js";`;
}

const entry = (name, row) => `${headOf(name, row)}
const log = [];
function work() {
  using _connection = new Connection(log);
  using stack = new DisposableStack();
  stack.defer(() => log.push("${LANDMARK}"));
}
try { work(); } catch (error) { log.push(error.name); }
globalThis.report("${name}", log.join());
export const answer = log.length;
`;

const POOL = '{ isSound: typeof DisposableStack === "function" }';

export function writeApp(cwd, row, entries) {
  const { kind, format } = row;
  const workers = entries.map(
    (name) => `import ${name} from "./${name}.js?worker"; new ${name}();`,
  );
  const files = {
    "package.json": '{ "name": "app", "type": "module" }',
    "style.css": "p { color: tomato }",
    "connection.js": `export ${CONNECTION}`,
    "common.js":
      "let calls = Date.now(); console.assert(calls); export const count = () => calls++;",
    "starter.js": workers.join("\n"),
    "node_modules/pool/package.json": "{}",
    "node_modules/pool/index.js":
      {
        amd: `define(() => (${POOL}));`,
        system: `System.register([], (give) => ({ execute() { give("default", ${POOL}); } }));`,
      }[format] ?? `module.exports = ${POOL};`,
  };
  for (const name of entries) {
    files[`${name}.js`] = entry(name, row);
    if (kind === "page")
      files[`${name}.html`] = `<script type="module" src="/${name}.js"></script>`;
  }
  for (const [path, code] of Object.entries(files)) write(join(cwd, path), code);
}
