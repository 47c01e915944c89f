import * as ponyfill from "erm-polyfill";
import * as implementation from "erm-polyfill/implementation";
import { describe, test } from "vitest";
import * as forBundlers from "../../dist/esm/index.js";
import { behaviour } from "../behaviour/index.js";
import { hostHasBuiltins } from "../support/node.js";

describe("erm-polyfill/implementation", () =>
  behaviour(test, { ...ponyfill, ...implementation, isOurs: true }));

describe.skipIf(hostHasBuiltins)("erm-polyfill", () =>
  behaviour(test, { ...ponyfill, isOurs: true }),
);

describe.skipIf(hostHasBuiltins)("erm-polyfill, the ES modules", () =>
  behaviour(test, { ...forBundlers, isOurs: true }),
);
