/// <reference types="node" preserve="true" />
import { Buffer } from "node:buffer";
import { mkdtempSync, promises, type RmOptions, rmSync } from "node:fs";
import { isAbsolute, sep } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { ASYNC, type Mode, type Steps, SYNC } from "../core/mode.js";
import { tracking } from "../core/tracking.js";
import { isObject } from "../core/values.js";

/** A directory that `using` removes, with all that is in it. */
export interface TempDirectory<Path = string> extends Disposable {
  /** Relative if the prefix was. */
  readonly path: Path;
  /** Removes the directory, if it is still there. */
  remove(): void;
}

/** A directory that `await using` removes, with all that is in it. */
export interface AsyncTempDirectory<Path = string> extends AsyncDisposable {
  /** Relative if the prefix was. */
  readonly path: Path;
  /** Removes the directory, if it is still there. */
  remove(): Promise<void>;
}

/** A string, a Buffer or a file URL. */
type Prefix = string | Uint8Array | { readonly href: string; readonly protocol: string };
type Encoding<Name> = Name | { encoding: Name };
type TextOptions = Encoding<BufferEncoding | null | undefined> | { encoding?: BufferEncoding };

/**
 * A relative prefix, joined to the working directory of the moment, and the bytes that this adds.
 * It is not normalized: `link/..` is for the file system to resolve.
 */
const anchor = (prefix: Prefix): [absolute: Prefix, added: number] => {
  if (isObject(prefix) && "protocol" in prefix) return [fileURLToPath(prefix as URL), 0];
  if (typeof prefix !== "string" && !ArrayBuffer.isView(prefix)) return [prefix, 0];
  const given = Buffer.from(prefix as Uint8Array);
  const base = Buffer.from(isAbsolute(given.toString()) ? "" : process.cwd() + sep);
  const bytes = Buffer.concat([base, given]);
  // Older Nodes take only a string, so bytes go as bytes only where they are not text.
  const text = bytes.toString();
  return [bytes.equals(Buffer.from(text)) ? text : bytes, base.length];
};

const defineMkdtemp = <Mkdtemp>(
  mode: Mode,
  name: string,
  make: (prefix: string, options: "buffer") => Buffer | Promise<Buffer>,
  rm: (path: Buffer, options: RmOptions) => unknown,
): Mkdtemp =>
  ((prefix: Prefix, options?: unknown): unknown => {
    const opened = tracking.observer?.opening(name);

    function* create(): Steps<object> {
      const encoding = ((isObject(options) ? options.encoding : options) || "utf8") as
        | BufferEncoding
        | "buffer";
      const [absolute, added] = anchor(prefix);
      // The exact bytes are kept for the removal. Bad arguments go on to Node, for its own errors.
      const isKnown = encoding === "buffer" || Buffer.isEncoding(encoding);
      const fullPath = (yield make(
        absolute as string,
        isKnown ? "buffer" : (options as never),
      )) as Buffer;
      const path = Buffer.from(fullPath.subarray(added));

      const remove = (): unknown => mode.run(removal());
      function* removal(): Steps<void> {
        try {
          // Not `force`: with it, Node 16 passes over real failures too.
          yield rm(fullPath, { recursive: true });
        } catch (error) {
          if ((error as NodeJS.ErrnoException).code !== "ENOENT") throw error;
        }
        tracking.observer?.closed(directory);
      }
      const directory = {
        path: encoding === "buffer" ? path : path.toString(encoding),
        remove,
        [mode.key]: remove,
      };
      opened?.(directory);
      return directory;
    }

    return mode.run(create());
  }) as Mkdtemp;

/**
 * Node 24's `fs.mkdtempDisposableSync`, for every Node.
 * @example
 * using directory = mkdtempDisposableSync(join(tmpdir(), "build-"));
 * writeFileSync(join(directory.path, "out.js"), code);
 */
export const mkdtempDisposableSync: {
  (prefix: Prefix, options?: TextOptions): TempDirectory;
  (prefix: Prefix, options: Encoding<"buffer">): TempDirectory<Buffer>;
} = /* @__PURE__ */ defineMkdtemp(
  SYNC,
  "mkdtempDisposableSync",
  (prefix, options) => mkdtempSync(prefix, options),
  (path, options) => rmSync(path, options),
);

/**
 * Node 24's `fsPromises.mkdtempDisposable`, for every Node.
 * @example
 * await using directory = await mkdtempDisposable(join(tmpdir(), "build-"));
 * await writeFile(join(directory.path, "out.js"), code);
 */
export const mkdtempDisposable: {
  (prefix: Prefix, options?: TextOptions): Promise<AsyncTempDirectory>;
  (prefix: Prefix, options: Encoding<"buffer">): Promise<AsyncTempDirectory<Buffer>>;
} = /* @__PURE__ */ defineMkdtemp(
  ASYNC,
  "mkdtempDisposable",
  (prefix, options) => promises.mkdtemp(prefix, options),
  (path, options) => promises.rm(path, options),
);
