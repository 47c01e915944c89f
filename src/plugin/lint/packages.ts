import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type TS from "typescript";
import { KNOWN_APIS, type KnownApi } from "./known-apis.js";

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
