// A tool that does not know `exports` looks for "erm-polyfill/auto" in a folder of that name. These
// folders belong to the packed package alone: npm has them written before it packs, and removed
// after.
import { rmSync } from "node:fs";
import { join, posix } from "node:path";
import { isOutside, readJson, root, write } from "./lib/files.js";

const subpaths = Object.entries(readJson(join(root, "package.json")).exports).filter(
  ([subpath, target]) => subpath !== "." && target.types,
);

const [step] = process.argv.slice(2);
// For an install from git, npm runs only `prepare`, and from another project.
const isForAnotherProject = isOutside(root, process.env.INIT_CWD ?? root);

if (step === "remove") {
  for (const [subpath] of subpaths) {
    rmSync(join(root, subpath.split("/")[1]), { recursive: true, force: true });
  }
} else if (step === "write" || isForAnotherProject) {
  for (const [subpath, target] of subpaths) {
    /** @type {(path?: string) => string | undefined} */
    const from = (path) => path && posix.relative(subpath, path);
    const manifest = {
      main: from(target.default),
      module: from(target.module),
      "react-native": from(target["react-native"]),
      types: from(target.types.default),
    };
    write(join(root, subpath, "package.json"), `${JSON.stringify(manifest, null, 2)}\n`);
  }
}
