// This file replaces the `setup` of each plugin that is listed after ours. In esbuild, only one
// plugin loads a file, so that is the only way to edit what those plugins load. Ours loads the
// remaining files after the last of them, and warns of a file that an earlier plugin has taken.
import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import type { BuildOptions, Plugin, PluginBuild } from "esbuild";
import { needsPolyfill } from "../inject/mentions.js";
import { isScript, withCall } from "./add-call.js";
import { LoadedFiles } from "./disabled.js";
import { isBun } from "./resolve.js";

type Load = Parameters<PluginBuild["onLoad"]>[1];

export const NAME = "erm-polyfill";

/** The files that have been through here, for each build. */
const seen = new WeakMap<BuildOptions, LoadedFiles>();

/** Another plugin's `onLoad`, with the call added to what it loads. */
const withCallAdded =
  (load: Load, build: PluginBuild): Load =>
  async (args) => {
    const loaded = await load(args);
    const { contents, loader = "js" } = loaded ?? {};
    if (contents === undefined) return loaded;
    seen.get(build.initialOptions)?.paths.add(args.path);
    if (!isScript(loader, args.path, build.initialOptions)) return loaded;
    const edited = await withCall(Buffer.from(contents).toString(), args.path, build);
    return { ...loaded, contents: edited ?? contents };
  };

/** The usual extensions, and those that this build adds. */
const scriptFilter = (options: BuildOptions): RegExp => {
  const added = Object.keys(options.loader ?? {})
    .filter((extension) => isScript("default", extension, options))
    .map((extension) => `|${extension.replace(/\W/g, "\\$&")}`);
  return new RegExp(`(\\.[cm]?[jt]sx?${added.join("")})$`);
};

const loadTheRest = (build: PluginBuild): void => {
  const files = seen.get(build.initialOptions);
  build.onLoad(
    { filter: scriptFilter(build.initialOptions), namespace: "file" },
    async ({ path, with: attributes }) => {
      files?.paths.add(path);
      if (attributes?.type || !isScript("default", path, build.initialOptions)) return undefined;
      const contents = await withCall(readFileSync(path, "utf8"), path, build);
      if (!contents || (await files?.isDisabled(path, build))) return undefined;
      return { contents, loader: isBun(build) ? undefined : "default" };
    },
  );
};

/** The plugins that come after ours in a build, and that can be wrapped. */
const laterPlugins = ({ initialOptions: { plugins = [] } }: PluginBuild): Plugin[] => {
  const index = plugins.findIndex(({ name }) => name === NAME);
  return index < 0 ? [] : plugins.slice(index + 1).filter((each) => !Object.isFrozen(each));
};

const wrapped = new WeakSet<Plugin>();

/** The new `setup` stays on the plugin, and behaves like the old one in a build without ours. */
const replaceSetup = (other: Plugin): void => {
  if (wrapped.has(other)) return;
  wrapped.add(other);
  const { setup } = other;
  other.setup = async (build: PluginBuild): Promise<void> => {
    const later = laterPlugins(build);
    const onLoad: PluginBuild["onLoad"] = (options, load) =>
      build.onLoad(options, withCallAdded(load, build));
    await setup(later.includes(other) ? { ...build, onLoad } : build);
    if (other === later[later.length - 1]) loadTheRest(build);
  };
};

/** For the plugins that a tool puts ahead of all the user's. */
const ADVICE: Record<string, string> = {
  "angular-compiler":
    'In Angular, drop this plugin, and add "erm-polyfill/auto" to `polyfills` in angular.json.',
  swc: 'With `emitDecoratorMetadata` in tsup, start that file with `import "erm-polyfill/auto"`.',
};

/** What an earlier plugin loads is out of reach. A missing call must not go unnoticed. */
const warnOfUnseen = ({ initialOptions: options, onEnd }: PluginBuild): void => {
  const special = options.plugins?.find(({ name }) => name in ADVICE);
  const advice = special ? ADVICE[special.name] : "List erm-polyfill's plugin first.";
  options.metafile = true;
  onEnd(({ metafile }) => {
    const unseen = Object.entries(metafile?.inputs ?? {}).filter(([name, { imports }]) => {
      const path = resolve(options.absWorkingDir ?? "", name);
      if (!/\.([cm]?[jt]sx?|vue|svelte)$/.test(name) || seen.get(options)?.paths.has(path))
        return false;
      const hasImport = imports.some((each) =>
        (each.original ?? each.path).startsWith(`${NAME}/auto`),
      );
      return !hasImport && existsSync(path) && needsPolyfill(readFileSync(path, "utf8"), path);
    });
    const text = (name: string): string =>
      `${name} needs the polyfill, but an earlier plugin loads it. ${advice}`;
    return { warnings: unseen.map(([name]) => ({ text: text(name) })) };
  });
};

export const loadScripts = (build: PluginBuild): void => {
  seen.set(build.initialOptions, new LoadedFiles());
  const later = laterPlugins(build);
  later.forEach(replaceSetup);
  if (!later.length) loadTheRest(build);
  if (!isBun(build) && build.initialOptions.plugins?.[0].name !== NAME) warnOfUnseen(build);
};
