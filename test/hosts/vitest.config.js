import { BaseSequencer } from "vitest/node";

/** These files are short but take minutes. If one started last, a core would be idle. */
const isSlow = ({ moduleId }) =>
  /\/(git|tarball|releases|next|load-order|judge|nuxt|types|angular|react-native)\.test\.js$/.test(
    moduleId,
  );

class SlowFilesFirst extends BaseSequencer {
  async sort(files) {
    return (await super.sort(files)).sort((a, b) => isSlow(b) - isSlow(a));
  }
}

export default {
  test: {
    root: import.meta.dirname,
    include: ["*.test.js", "*/*.test.js"],
    globalSetup: "./support/set-up.js",
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // One more than CI has cores, because many tests wait for a download or a browser.
    maxWorkers: 3,
    sequence: { sequencer: SlowFilesFirst },
    chaiConfig: { truncateThreshold: 400 },
  },
};
