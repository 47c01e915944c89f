import { basename, join } from "node:path";
import { compileForV1, hermesV1, oldHermes } from "../../../scripts/lib/hermes.js";
import { bunBinary, hostModules, nodeBinary, requireHostTool } from "../../../scripts/lib/hosts.js";
import { metro } from "../../../scripts/lib/metro.js";
import { bundle, file, fixture, folder, run, runJson } from "./consumer.js";

// Each engine is a function from a module's path to the JSON that the module prints.

export const node =
  (version, ...flags) =>
  (path) =>
    runJson(nodeBinary(version), [...flags, path]);

export const bun = (version) => (path) => runJson(bunBinary(version), [path]);

export const deno =
  (name = "@deno/linux-x64-glibc") =>
  (path) =>
    runJson(join(hostModules, name, "deno"), ["run", "--allow-read", path]);

export const jsc = (path) => runJson("jsc", [file(bundle(path))]);

const withMetro = (release, runBundle) => ({
  release,
  runBundle,
  /** Bundles a module as an app is bundled, and runs it. */
  engine: (path, options) => runBundle(metro(folder, [path], { ...options, release })[0]),
});

/** Each release of React Native, on the engines that are at hand for it. */
export const reactNative = {
  "React Native 0.81 on Hermes 0.12": withMetro("0.81", (bundle) =>
    runJson(oldHermes, ["-w", "-O", bundle]),
  ),
  // No package has Hermes V1 as a program. Its compiler checks the bundle, and another engine runs
  // it.
  "React Native 0.89 on jsc": withMetro("0.89", (bundle) => {
    compileForV1(bundle);
    return runJson("jsc", [bundle]);
  }),
  ...(hermesV1 && {
    "React Native 0.89 on Hermes V1": withMetro("0.89", (bundle) =>
      runJson(hermesV1, ["-Xmicrotask-queue", compileForV1(bundle)]),
    ),
  }),
};

export async function quickjs(path) {
  const context = (await requireHostTool("quickjs-emscripten").getQuickJS()).newContext();
  context.unwrapResult(context.evalCode(`var print = (text) => { globalThis.printed = text; };`));
  context.unwrapResult(context.evalCode(bundle(path)));
  context.unwrapResult(context.runtime.executePendingJobs());
  return JSON.parse(context.getString(context.getProp(context.global, "printed")));
}

/** workerd runs the survey from a test handler, and opens no socket. */
export function workerd() {
  const worker = basename(
    file(bundle(fixture("workerd.js"), { format: "esm", conditions: ["workerd", "worker"] })),
  );
  const config = file(
    `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (services = [(name = "main", worker = (
      modules = [(name = "worker", esModule = embed "${worker}")], compatibilityDate = "2026-12-01"))]);`,
    "capnp",
  );
  return JSON.parse(
    run(join(hostModules, "@cloudflare/workerd-linux-64/bin/workerd"), ["test", config]),
  );
}
