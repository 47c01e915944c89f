import { requireHostTool as tool } from "../../../scripts/lib/hosts.js";

const typescript = (source, target, options) =>
  tool("typescript-5.9").transpileModule(source, {
    compilerOptions: { target, module: "esnext", ...options },
  }).outputText;

const babelTargets = { es2015: "chrome 51", es2017: "chrome 58", es2020: "node 14" };

/** Each turns an ES module into one for the given edition. */
export const compilers = {
  TypeScript: typescript,
  "TypeScript with tslib": (source, target) => typescript(source, target, { importHelpers: true }),
  esbuild: (source, target) => tool("esbuild").transformSync(source, { target }).code,
  Babel: (source, target) =>
    tool("@babel/core").transformSync(source, {
      configFile: false,
      plugins: [tool.resolve("@babel/plugin-transform-explicit-resource-management")],
      presets: [
        [tool.resolve("@babel/preset-env"), { targets: babelTargets[target], modules: false }],
      ],
    }).code,
  SWC: (source, target) =>
    tool("@swc/core").transformSync(source, {
      jsc: { target, parser: { syntax: "ecmascript", explicitResourceManagement: true } },
    }).code,
};
