// `npm version` runs this after a build. It copies the version from package.json into the changelog
// and the README, with the hash of the script that the README's tag loads.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { readJson, root, write } from "./lib/files.js";

const { version } = readJson(join(root, "package.json"));
const script = readFileSync(join(root, "dist/erm-polyfill.min.js"));
const hash = createHash("sha384").update(script).digest("base64");

const changelog = join(root, "CHANGELOG.md");
const changes = readFileSync(changelog, "utf8").replace("## Unreleased\n", `## ${version}\n`);
if (!changes.includes(`## ${version}\n`)) {
  throw new Error(
    'CHANGELOG.md has no section "## Unreleased". Run `git checkout package*.json`, and add one.',
  );
}
write(changelog, changes);

const readme = join(root, "README.md");
write(
  readme,
  readFileSync(readme, "utf8")
    .replace(/(?<=erm-polyfill[-@])\d+\.\d+\.\d+(-[\w.]+?(?=\.tgz|\/))?/g, version)
    .replace(/(?<=integrity="sha384-)[^"]+/, hash),
);
