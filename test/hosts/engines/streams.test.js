// `attach` on real files, sockets and servers. test/toolkit has the rules, under fake timers.
import { join } from "node:path";
import { expect, test } from "vitest";
import { hostModules, nodeBinary } from "../../../scripts/lib/hosts.js";
import { fixture, runJson } from "../support/consumer.js";
import { node } from "../support/engines.js";

test.each([20, 22, 24, 26])(
  "on Node %i, a stream that an attached cleanup ends keeps its data, and gets no warning",
  (version) => {
    expect(node(version)(fixture("attach-streams.js"))).toEqual({
      file: "ab",
      failure: "ENOTDIR",
      gzip: "ab",
      socket: ["ab", true],
      slowPeer: [1, true],
      steadyPeer: [3_000_001, true],
      chattyPeer: [5_000_001, true],
      slowReader: 400_000,
      readOnly: "EBADF",
      busyPool: "busyb",
      brotli: true,
      lateChild: 2_000_001,
      closed: true,
      warnings: [],
    });
  },
);

test.each([20, 26])("on Node %i, a reader that comes late gets all the data", (version) => {
  const { lengths, ...rest } = node(version)(fixture("attach-late-readers.js"));
  expect(Object.values(lengths), Object.keys(lengths).join("; ")).toEqual(Array(9).fill(1e6));
  expect(rest).toEqual({ cancelled: "resolved", warnings: [] });
});

test.each([20, 22, 24, 26])("on Node %i, a slow peer gets all of a large TLS write", (version) => {
  expect(node(version)(fixture("attach-tls.js"))).toEqual({ length: 45e6, warnings: [] });
});

test("under Jest's `enableGlobally`, `attach` follows the fake clock, and then the real one", () => {
  const config = {
    rootDir: fixture(""),
    testRegex: "attach-clocks\\.cjs$",
    transform: {},
    fakeTimers: { enableGlobally: true, doNotFake: ["nextTick"] },
  };
  const args = ["--json", "--no-watchman", `--config=${JSON.stringify(config)}`];
  const result = runJson(nodeBinary(20), [join(hostModules, "jest-30/bin/jest.js"), ...args]);
  expect(result).toMatchObject({ numPassedTests: 2, numFailedTests: 0 });
});
