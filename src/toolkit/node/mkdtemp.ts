/// <reference types="node" preserve="true" />
import { Buffer } from "node:buffer";
import { mkdtempSync, promises, rmSync } from "node:fs";
import paths from "node:path";
import { fileURLToPath } from "node:url";
import { types } from "node:util";
import { isObject } from "../../realm/is-object.js";
import { asyncDispose, dispose } from "../../realm/symbols.js";
import { aliasToRivals, register } from "../core/register.js";
import { noteClosed, noteOpening } from "../core/tracking.js";
import { anchor } from "./anchor.js";

/** A directory that `using` removes, with all that is in it. */
export interface TempDirectory<Path = string> extends Disposable {
  /** The directory's path. It is relative if the prefix was relative. */
  readonly path: Path;
  /** Removes the directory, if it is still there. */
  remove(): void;
}

/** A directory that `await using` removes, with all that is in it. */
export interface AsyncTempDirectory<Path = string> extends AsyncDisposable {
  /** The directory's path. It is relative if the prefix was relative. */
  readonly path: Path;
  /** Removes the directory, if it is still there. */
  remove(): Promise<void>;
}

/** A string, a Buffer or a file URL. */
type Prefix = string | Uint8Array | { readonly href: string; readonly protocol: string };
type Encoding<Name> = Name | { encoding: Name };
type TextOptions = Encoding<BufferEncoding | null | undefined> | { encoding?: BufferEncoding };

/** What to ask of `mkdtemp`, and how to read its answer. */
interface Request {
  /** Absolute, so that the removal survives `process.chdir`. */
  readonly prefix: string;
  /** The answer is wanted as bytes, which are kept for the removal. */
  readonly options: "buffer";
  /** The path as the user expects it: in their encoding, and relative if the prefix was. */
  pathOf(created: Buffer): string | Buffer;
}

/** How many characters `mkdtemp` adds. */
const RANDOM_LENGTH = 6;

/**
 * Bytes go as bytes only where they are not text: older Nodes, and the permission model, want it.
 */
const asPath = (bytes: Buffer): string | Buffer =>
  bytes.equals(Buffer.from(bytes.toString())) ? bytes.toString() : bytes;

/** Bad arguments go on to Node as they are, for its own errors. */
const toRequest = (prefix: Prefix, options: unknown): Request => {
  const encoding = String((isObject(options) ? options.encoding : options) || "utf8");
  const text = isObject(prefix) && "protocol" in prefix ? fileURLToPath(prefix as URL) : prefix;
  const given =
    typeof text === "string" || types.isUint8Array(text) ? Buffer.from(text) : undefined;
  return {
    prefix: (given ? asPath(anchor(given, paths)) : prefix) as string,
    options: encoding === "buffer" || Buffer.isEncoding(encoding) ? "buffer" : (options as never),
    pathOf(created: Buffer): string | Buffer {
      const path = Buffer.concat([given as Buffer, created.subarray(-RANDOM_LENGTH)]);
      return encoding === "buffer" ? path : path.toString(encoding as BufferEncoding);
    },
  };
};

const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException).code;

const removeSync = (path: string | Buffer): void => {
  try {
    // Not `force`: with it, Node 16 passes over real failures too.
    rmSync(path, { recursive: true });
  } catch (error) {
    // With `force`, Node 24 does not look first, and so needs no permission to read.
    if (codeOf(error) === "ERR_ACCESS_DENIED") rmSync(path, { recursive: true, force: true });
    else if (codeOf(error) !== "ENOENT" && codeOf(error) !== "ENOTDIR") throw error;
  }
};

/**
 * Node 24's `fs.mkdtempDisposableSync`, for every Node.
 * @example
 * using directory = mkdtempDisposableSync(join(tmpdir(), "build-"));
 * writeFileSync(join(directory.path, "out.js"), code);
 */
export function mkdtempDisposableSync(prefix: Prefix, options?: TextOptions): TempDirectory;
export function mkdtempDisposableSync(
  prefix: Prefix,
  options: Encoding<"buffer">,
): TempDirectory<Buffer>;
export function mkdtempDisposableSync(prefix: Prefix, options?: unknown): TempDirectory<unknown> {
  const request = toRequest(prefix, options);
  const created = mkdtempSync(request.prefix, request.options);
  const remove = (): void => {
    removeSync(asPath(created));
    noteClosed(directory);
  };
  const directory = { path: request.pathOf(created), remove, [dispose]: remove };
  register(directory, "mkdtempDisposableSync", mkdtempDisposableSync);
  return directory;
}

/**
 * Node 24's `fsPromises.mkdtempDisposable`, for every Node.
 * @example
 * await using directory = await mkdtempDisposable(join(tmpdir(), "build-"));
 * await writeFile(join(directory.path, "out.js"), code);
 */
export function mkdtempDisposable(
  prefix: Prefix,
  options?: TextOptions,
): Promise<AsyncTempDirectory>;
export function mkdtempDisposable(
  prefix: Prefix,
  options: Encoding<"buffer">,
): Promise<AsyncTempDirectory<Buffer>>;
export async function mkdtempDisposable(
  prefix: Prefix,
  options?: unknown,
): Promise<AsyncTempDirectory<unknown>> {
  const opened = noteOpening("mkdtempDisposable", mkdtempDisposable);
  const request = toRequest(prefix, options);
  const created = await promises.mkdtemp(request.prefix, request.options);
  const remove = async (): Promise<void> => {
    try {
      await promises.rm(asPath(created), { recursive: true });
    } catch (error) {
      if (codeOf(error) !== "ENOENT") throw error;
    }
    noteClosed(directory);
  };
  const directory = { path: request.pathOf(created), remove, [asyncDispose]: remove };
  aliasToRivals(directory);
  opened?.(directory);
  return directory;
}
