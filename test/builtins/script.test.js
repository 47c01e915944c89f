import { runInThisContext } from "node:vm";
import { describe, test } from "vitest";
import { behaviour, globalApi } from "../behaviour/index.js";
import { hostHasBuiltins, script } from "../support/node.js";

runInThisContext(script);

describe.skipIf(hostHasBuiltins)("the minified script", () =>
  behaviour(test, { ...globalApi(), isOurs: true }),
);
