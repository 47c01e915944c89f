import type { Rolldown } from "vite";

export type Context = Rolldown.PluginContext;
export type Options = Rolldown.NormalizedOutputOptions;
export type Target = string | string[];

/** What the tool has told the plugin. Rolldown tells only the target, and Rollup nothing. */
export interface Setting {
  root?: string;
  /** For Vite 5. Later versions tell each hook its environment. */
  isDevServer?: boolean;
  keepNames?: boolean;
  /** Whether Vite passes each finished chunk through esbuild, as Vite 6 and 7 do. */
  hasEsbuildStep?: boolean;
  /** Rolldown's target, for each of Vite's environments. Without Vite, the key is this object. */
  readonly targets: WeakMap<object, Target | undefined>;
  readonly classicScripts: Set<string>;
}

/** One plugin object may serve a dev server and a build, so the hook's own environment decides. */
export const isInDevServer = ({ environment }: Context, setting: Setting): boolean =>
  environment ? environment.mode !== "build" : !!setting.isDevServer;

/** The target that the tool compiles this build for, if any. */
export const targetOf = ({ environment }: Context, setting: Setting): Target | undefined => {
  const target = setting.targets.get(environment ?? setting) ?? environment?.config.build.target;
  return target && target !== "esnext" ? target : undefined;
};
