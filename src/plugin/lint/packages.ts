import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type TS from "typescript";
import { KNOWN_APIS, type KnownApi } from "./known-apis.js";
import { TAKES } from "./names.js";

const namesByFolder = new Map<string, string>();

const nameIn = (manifest: string): string | undefined => {
  try {
    return existsSync(manifest) ? JSON.parse(readFileSync(manifest, "utf8")).name : undefined;
  } catch {
    // A broken manifest is another tool's to report.
    return undefined;
  }
};

/** By the manifest and not the path, which an alias or a package manager may have changed. */
const packageAround = (folder: string): string => {
  let name = namesByFolder.get(folder);
  if (name === undefined) {
    const parent = dirname(folder);
    name = nameIn(join(folder, "package.json")) ?? (parent === folder ? "" : packageAround(parent));
    namesByFolder.set(folder, name);
  }
  return name;
};

/** Whether something is declared by one of TypeScript's `lib` files. */
export const isOfLanguage = (declaration: TS.Node | undefined): boolean =>
  /\/lib\.[\w.]+\.d\.ts$/.test(declaration?.getSourceFile().fileName ?? "");

/** What is known of the package that declares something. Nothing for source, which can be read. */
export const knownApiOf = (declaration: TS.Node | undefined): KnownApi | undefined => {
  const file = declaration?.getSourceFile();
  if (!file?.isDeclarationFile) return undefined;
  return KNOWN_APIS.get(isOfLanguage(file) ? "typescript" : packageAround(dirname(file.fileName)));
};

/** Whether a function of the language, the console, or Node's `path` or `fs` is known to keep no argument. */
export const onlyReadsArgument = (
  declaration: TS.Node | undefined,
  name: string,
  index: number,
): boolean => {
  const file = (knownApiOf(declaration) && declaration?.getSourceFile().fileName) || "";
  // Of `fs`, only the path that it works on: other arguments are written somewhere. Callbacks and streams run later.
  const isDone =
    /\/fs\/promises\.d\.ts$/.test(file) || (/\/fs\.d\.ts$/.test(file) && name.endsWith("Sync"));
  if (isDone) return index === 0 && !/link|watch/i.test(name);
  const isConsole = !!file && /^(log|info|warn|error|debug)$/.test(name);
  return isConsole || (/\/(path|lib\.es[\w.]+)\.d\.ts$/.test(file) && !TAKES.test(name));
};
