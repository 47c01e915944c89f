import { readManifest } from "./inject/own-package.js";
import { requireUsing } from "./lint/require-using.js";

// Aliases, which a user's declarations can write out. They could not name an interface.
type Plugin = {
  meta: { name: string; version: string };
  rules: { "require-using": { create(context: unknown): Record<string, (node: unknown) => void> } };
};

type Config<Setting> = {
  name: string;
  files: string[];
  plugins: Record<string, Plugin>;
  rules: Record<string, Setting>;
  settings?: Record<string, unknown>;
};

const { name, version } = readManifest();
const plugins: Record<string, Plugin> = {};
const files = ["**/*.{ts,tsx,mts,cts}"];

/**
 * An ESLint plugin that finds the forgotten `using`. It needs typescript-eslint's type information.
 * @example
 * import ermPolyfill from "erm-polyfill/plugin/eslint";
 * export default [...yourTypedConfig, ermPolyfill.configs.recommended];
 */
const ermPolyfill: Plugin & {
  configs: { recommended: Config<"error">; strict: Config<["error", { checkPaths: boolean }]> };
} = {
  meta: { name, version },
  // The published types must not need typescript-eslint's.
  rules: { "require-using": requireUsing as unknown as Plugin["rules"]["require-using"] },
  configs: {
    recommended: {
      name: "erm-polyfill/recommended",
      files,
      plugins,
      rules: { "erm-polyfill/require-using": "error" },
    },
    strict: {
      name: "erm-polyfill/strict",
      files,
      plugins,
      rules: { "erm-polyfill/require-using": ["error", { checkPaths: true }] },
      settings: { "erm-polyfill/checkPaths": true },
    },
  },
};
plugins["erm-polyfill"] = ermPolyfill;

export default ermPolyfill;
