import { join } from "node:path";
import { hostModules, nodeBinary } from "../../../scripts/lib/hosts.js";
import { file, run } from "./consumer.js";

/**
 * Compiles `files` in the consumer project, the libraries' declarations too. Throws on an error.
 */
export function tsc(version, files, options) {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: false,
    skipDefaultLibCheck: true,
    target: "es2022",
    module: "node16",
    types: [],
    typeRoots: [join(hostModules, "@types")],
    ...options,
  };
  const project = file(JSON.stringify({ compilerOptions, files }), "json");
  return run(nodeBinary(24), [join(hostModules, `typescript-${version}/bin/tsc`), "-p", project]);
}
