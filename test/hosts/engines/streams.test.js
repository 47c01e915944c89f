// `attach` on real files, sockets and servers. test/toolkit has the rules.
import { expect, test } from "vitest";
import { fixture } from "../support/consumer.js";
import { node } from "../support/engines.js";

const PREMATURE = "ERR_STREAM_PREMATURE_CLOSE";

test.each([20, 22, 24, 26])(
  "on Node %i, an attached stream keeps its data, or its disposal rejects once",
  (version) => {
    expect(node(version)(fixture("attach-streams.js"))).toEqual({
      file: [[], "ab"],
      failure: ["ENOTDIR"],
      readOnly: ["EBADF"],
      unended: 1,
      givenUp: [],
      destroyed: [PREMATURE],
      footer: "footer",
      lateChild: [[], 2_000_001],
      socket: [["TypeError"], false],
      cancelled: [PREMATURE],
      warnings: [],
    });
  },
);
