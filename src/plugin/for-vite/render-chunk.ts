// Adds the polyfill to the finished chunks of a build, so that the bundler splits the code as it would without us.
import { createHash } from "node:crypto";
import { posix } from "node:path";
import type { Rolldown } from "vite";
import { insertFirst } from "../inject/edit.js";
import { type Chunks, type Plan, plan } from "./chunk-plan.js";
import { scriptFor } from "./script.js";
import type { Setting } from "./setting.js";

type Hook = Extract<Rolldown.Plugin["renderChunk"], (...args: never) => unknown>;

/** The plan and the script of each output. A rebuild has other chunks, and so gets new ones. */
const outputs = new WeakMap<Chunks, Plan & { script?: Promise<string> }>();

export const renderChunkWith = (setting: Setting): Hook =>
  async function (code, { fileName }, { format, sourcemap }, { chunks }) {
    if (setting.isDevServer) return null;
    const output: Plan & { script?: Promise<string> } =
      outputs.get(chunks) ?? plan(this, chunks, format);
    outputs.set(chunks, output);
    if (!output.takers.includes(fileName)) return null;
    output.script = output.script ?? scriptFor(this, setting);
    let text = await output.script;
    if (output.isImported) {
      const [first] = output.takers;
      const hash = createHash("sha256").update(text).digest("hex").slice(0, 8);
      // Beside a chunk, where the app's server will find it. "!~{" starts the placeholder of a hash.
      const folder = first.replace(/[^/]*(!~\{.*)?$/, "");
      const path = `${folder}erm-polyfill-${hash}.${first.endsWith(".mjs") ? "mjs" : "js"}`;
      // Not an asset: Vite drops those from a server's build.
      if (fileName === first) this.emitFile({ type: "prebuilt-chunk", fileName: path, code: text });
      const relative = posix.relative(posix.dirname(fileName), path).replace(/^(?!\.\.\/)/, "./");
      text = `;import ${JSON.stringify(relative)};`;
    }
    // A first line that the bundler wrote maps to no source. If ours joins it, the map stays right, and that saves time.
    if (/^(import |\/\/#region)/.test(code) && !text.includes("\n"))
      return { code: text + code, map: null };
    const edit = insertFirst(code, text);
    const map = sourcemap ? edit?.generateMap({ hires: "boundary" }).toString() : null;
    return edit && { code: edit.toString(), map };
  };
