import "erm-polyfill/auto";
import { describe, test } from "vitest";
import { behaviour, globalApi } from "../behaviour/index.js";
import { hostHasBuiltins } from "../support/node.js";

describe.skipIf(hostHasBuiltins)("erm-polyfill/auto", () =>
  behaviour(test, { ...globalApi(), isOurs: true }),
);
