// `npm version` runs this after a build. It copies the version from package.json into the README,
// with the hash of the script that the README's tag loads.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { readJson, root, write } from "./lib/files.js";

const { version } = readJson(join(root, "package.json"));
const script = readFileSync(join(root, "dist/erm-polyfill.min.js"));
const hash = createHash("sha384").update(script).digest("base64");

const readme = join(root, "README.md");
write(
  readme,
  readFileSync(readme, "utf8")
    .replace(/(?<=erm-polyfill[-@])\d+\.\d+\.\d+(-[\w.]+?(?=\.tgz|\/))?/g, version)
    .replace(/(?<=integrity="sha384-)[^"]+/, hash),
);
