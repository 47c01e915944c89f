import "erm-polyfill/auto";
import { closeSync, existsSync, mkdtempSync, openSync, rmSync, writeSync } from "node:fs";
import { open } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";

class TextFile {
  readonly name: string;
  readonly fd: number;

  constructor(folder: string, name: string) {
    this.name = name;
    this.fd = openSync(join(folder, name), "w");
    console.log(`  opened ${name}`);
  }

  [Symbol.dispose](): void {
    closeSync(this.fd);
    console.log(`  closed ${this.name}`);
  }
}

function writeTwoFiles(folder: string): void {
  using first = new TextFile(folder, "first.txt");
  using second = new TextFile(folder, "second.txt");
  writeSync(first.fd, "one");
  writeSync(second.fd, "two");
}

/** If the second file fails to open, the first is closed. Otherwise the caller gets both. */
function openPair(folder: string): DisposableStack {
  using stack = new DisposableStack();
  stack.use(new TextFile(folder, "left.txt"));
  stack.use(new TextFile(folder, "right.txt"));
  return stack.move();
}

async function failTwice(folder: string): Promise<void> {
  await using stack = new AsyncDisposableStack();
  stack.defer(() => rmSync(join(folder, "missing.txt")));
  const handle = stack.use(await open(join(folder, "first.txt")));
  JSON.parse(await handle.readFile("utf8"));
}

const folder = mkdtempSync(join(tmpdir(), "erm-example-"));
{
  using cleanup = new DisposableStack();
  cleanup.defer(() => rmSync(folder, { recursive: true }));

  console.log("Reverse order:");
  writeTwoFiles(folder);

  console.log("move() hands resources on:");
  {
    using _pair = openPair(folder);
    console.log("  both are still open in the caller");
  }

  console.log("A body error plus a disposal error:");
  try {
    await failTwice(folder);
  } catch (error) {
    if (!(error instanceof SuppressedError)) throw error;
    console.log(
      `  the body threw ${error.suppressed.name}, then disposal threw ${error.error.code}`,
    );
  }
}
console.log(`Temporary folder removed: ${!existsSync(folder)}`);
