import { requireUsing } from "./lint/require-using.js";

// Aliases, which a user's declarations can write out. They could not name an interface.
type Plugin = {
  meta: { name: string };
  rules: { "require-using": { create(context: unknown): Record<string, (node: unknown) => void> } };
};

type Config = {
  name: string;
  files: string[];
  plugins: Record<string, Plugin>;
  rules: Record<string, "error">;
};

const plugins: Record<string, Plugin> = {};

/**
 * An ESLint plugin that finds the forgotten `using`. It needs typescript-eslint's type information.
 * @example
 * import ermPolyfill from "erm-polyfill/plugin/eslint";
 * export default [...yourTypedConfig, ermPolyfill.configs.recommended];
 */
const ermPolyfill: Plugin & { configs: { recommended: Config } } = {
  meta: { name: "erm-polyfill" },
  rules: { "require-using": requireUsing },
  configs: {
    recommended: {
      name: "erm-polyfill/recommended",
      files: ["**/*.{ts,tsx,mts,cts}"],
      plugins,
      rules: { "erm-polyfill/require-using": "error" },
    },
  },
};
plugins["erm-polyfill"] = ermPolyfill;

export default ermPolyfill;
