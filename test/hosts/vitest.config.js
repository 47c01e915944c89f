export default {
  test: {
    root: import.meta.dirname,
    include: ["*.test.js", "*/*.test.js"],
    globalSetup: "./support/set-up.js",
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
    chaiConfig: { truncateThreshold: 400 },
  },
};
