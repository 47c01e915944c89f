// The dev server transforms each .js file that a browser asks for, even a classic script.
import { join } from "node:path";
import { unescape as unescapeUrl } from "node:querystring";
import type { ViteDevServer } from "vite";
import { withSlashes } from "../inject/paths.js";

/** Adds to `files` each one that the browser says it wants as a classic script, or as data. */
export const noteClassicScripts = (
  { middlewares, config }: ViteDevServer,
  files: Set<string>,
): void => {
  middlewares.use(({ headers, url = "" }, _, next) => {
    if (headers["sec-fetch-mode"] === "no-cors" || headers["sec-fetch-dest"] === "empty") {
      const [path] = url.replace(config.base, "/").split("?");
      // "/@fs/home/a.js" is "/home/a.js", and "/@fs/C:/a.js" is "C:/a.js".
      const file = path.startsWith("/@fs/")
        ? path.replace(/^\/@fs(\/(?=[a-z]:))?/i, "")
        : join(config.root, path);
      if (/\.c?js$/.test(file)) files.add(withSlashes(unescapeUrl(file)));
    }
    next();
  });
};
