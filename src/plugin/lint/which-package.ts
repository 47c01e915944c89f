// Which package declares a type or a function, and what we know of that package.
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type TS from "typescript";
import { KNOWN_APIS, type KnownApi } from "./known-apis.js";
import { ts } from "./typescript.js";

const namesByFolder = new Map<string, string>();

/** By the manifest and not the path, which an alias or a package manager may have changed. */
const packageAround = (folder: string): string => {
  let name = namesByFolder.get(folder);
  try {
    name = name ?? JSON.parse(readFileSync(join(folder, "package.json"), "utf8")).name;
  } catch {}
  name = name ?? (dirname(folder) === folder ? "" : packageAround(dirname(folder)));
  namesByFolder.set(folder, name);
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

/**
 * Whether Cloudflare's RPC types declare something. `wrangler types` copies them into a project.
 */
export const isOfRpc = (declaration: TS.Node | undefined): boolean =>
  !!ts.findAncestor(
    declaration,
    (node) => ts.isModuleDeclaration(node) && node.name.text === "Rpc",
  );
