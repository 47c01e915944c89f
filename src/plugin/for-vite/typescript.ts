// Vite 8 leaves some TypeScript for Rolldown to compile after the plugins have run: a .cts file, a
// virtual module, or all of it with `oxc: false`. Only Rolldown knows the options for that.
import { isDeepStrictEqual } from "node:util";
import { type Context, type Setting, targetOf } from "./setting.js";
import { loadVite } from "./tools.js";

/**
 * Whether a module would mean something else, or nothing, if it were read as JavaScript. Its type
 * alone does not tell, because a plugin that compiles TypeScript may leave the type as it was.
 */
export const isStillTypeScript = (context: Context, code: string, moduleType?: string): boolean => {
  if (moduleType !== "ts" && moduleType !== "tsx") return false;
  const options = { astType: "ts", sourceType: "unambiguous" } as const;
  try {
    const asJavaScript = context.parse(code, { ...options, lang: "jsx" });
    return !isDeepStrictEqual(asJavaScript, context.parse(code, { ...options, lang: moduleType }));
  } catch {
    return true;
  }
};

/** Whether Rolldown lowers `using` for the target of this build. */
export const willRolldownLower = async (context: Context, setting: Setting): Promise<boolean> => {
  const target = targetOf(context, setting);
  if (!target) return false;
  const { transformWithOxc } = await loadVite(setting.root);
  const { code } = await transformWithOxc("using a = b;", "a.js", { target, tsconfig: false });
  return !code.includes("using a");
};
