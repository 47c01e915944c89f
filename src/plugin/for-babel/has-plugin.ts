import type { BabelFile } from "@babel/core";

/** Whether the configuration, with its presets, has a plugin of such a name. */
export const hasPlugin = ({ opts }: BabelFile, name: RegExp): boolean =>
  (opts.plugins ?? []).some((plugin) => name.test((plugin as { key?: string }).key ?? ""));
