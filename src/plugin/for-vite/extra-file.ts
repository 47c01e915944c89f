// The polyfill as a file of its own, which a build's chunks import.
import { createHash } from "node:crypto";
import { posix } from "node:path";
import type { Rolldown } from "vite";

const NAME = /(^|\/)erm-polyfill-[\da-f]{8}\.[cm]?js$/;

/**
 * The file, beside a chunk that imports it, where the app's server will find it. Like
 * `/auto/ensure`, it exports a function: a second bundler may drop an import that binds nothing.
 */
export const extraFile = (
  script: string,
  chunkName: string,
  format: string,
): { fileName: string; code: string } => {
  const ensure = `function ensureInstalled(){if(isDone)return;isDone=true;${script}}`;
  const exported =
    format === "es" ? "export{ensureInstalled};" : "exports.ensureInstalled=ensureInstalled;";
  const code = `var isDone;${ensure}ensureInstalled();${exported}`;
  const hash = createHash("sha256").update(code).digest("hex").slice(0, 8);
  // "!~{" starts the placeholder of a hash.
  const folder = chunkName.replace(/[^/]*(!~\{.*)?$/, "");
  const extension = /\.[cm]js$/.exec(chunkName)?.[0] ?? ".js";
  return { fileName: `${folder}erm-polyfill-${hash}${extension}`, code };
};

export const specifierOf = (fileName: string, chunkName: string): string =>
  posix.relative(posix.dirname(chunkName), fileName).replace(/^(?!\.\.\/)/, "./");

/**
 * Adds the file to the `imports` of its chunks. Vite makes its manifest and preloads from those.
 */
export const listImports = (bundle: Rolldown.OutputBundle): void => {
  const fileName = Object.keys(bundle).find((name) => NAME.test(name));
  if (!fileName) return;
  const file = bundle[fileName];
  // Vite 6 and 7 expect this of each chunk, and give it only to those that they have rendered.
  if (!file.viteMetadata) {
    Object.assign(file, { viteMetadata: { importedAssets: new Set(), importedCss: new Set() } });
  }
  for (const chunk of Object.values(bundle)) {
    if (chunk.type !== "chunk" || chunk.imports.includes(fileName)) continue;
    if (chunk.code.includes(posix.basename(fileName))) chunk.imports = [fileName, ...chunk.imports];
  }
};
