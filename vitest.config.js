import { defineConfig } from "vitest/config";
import { bareFlags } from "./scripts/lib/bare-node.js";

export default defineConfig({
  test: {
    include: ["test/**/*.test.js"],
    exclude: ["test/hosts/**"],
    testTimeout: 60_000,
    // Vitest would leave one core idle, which on two cores is half of them.
    maxWorkers: "100%",
    execArgv: ["--expose-gc", ...bareFlags],
    // The built package is loaded by Node itself, as a user's would be.
    server: { deps: { external: [/\/dist\//] } },
  },
});
