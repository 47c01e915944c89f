import type { BabelFile, PluginObj } from "@babel/core";

/** The plugin of such a name in the configuration, or in one of its presets. */
export const findPlugin = ({ opts }: BabelFile, name: RegExp): PluginObj | undefined =>
  (opts.plugins as (PluginObj & { key?: string })[]).find(({ key = "" }) => name.test(key));
