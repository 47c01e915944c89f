export default {
  test: {
    root: import.meta.dirname,
    include: ["*.test.js", "plugins/*.test.js", "frameworks/*.test.js", "releases/*.test.js"],
    globalSetup: "./support/set-up.js",
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
  },
};
