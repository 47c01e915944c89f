// The app that the judge builds. It never imports the polyfill.
import { join } from "node:path";
import { write } from "../../../../scripts/lib/files.js";

export const BANNER = "// ==UserScript==";

/** A text that is in the source once, and that the judge looks up in the source map. */
export const LANDMARK = "landmark";

const entry = (name, hasExternal) => `import "./style.css";
${hasExternal ? 'import pool from "pool"; globalThis.report("external", pool.isSound);' : ""}
import { Connection } from "./connection.js";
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

export function writeApp(cwd, { kind, format, hasExternal }, entries) {
  const workers = entries.map(
    (name) => `import ${name} from "./${name}.js?worker"; new ${name}();`,
  );
  const files = {
    "package.json": '{ "name": "app", "type": "module" }',
    "style.css": "p { color: tomato }",
    "connection.js": `export class Connection {
      constructor(log) { this.log = log; }
      [Symbol.dispose]() { this.log.push("closed"); }
    }`,
    "starter.js": workers.join("\n"),
    "node_modules/pool/package.json": "{}",
    "node_modules/pool/index.js":
      {
        amd: `define(() => (${POOL}));`,
        system: `System.register([], (give) => ({ execute() { give("default", ${POOL}); } }));`,
      }[format] ?? `module.exports = ${POOL};`,
  };
  for (const name of entries) {
    files[`${name}.js`] = entry(name, hasExternal);
    if (kind === "page")
      files[`${name}.html`] = `<script type="module" src="/${name}.js"></script>`;
  }
  for (const [path, code] of Object.entries(files)) write(join(cwd, path), code);
}
