import { runInThisContext } from "node:vm";
import { describe, test } from "vitest";
import { behaviour, globalApi } from "../behaviour/index.js";
import { script } from "../support/node.js";

runInThisContext(script);

describe("the minified script", () => behaviour(test, { ...globalApi(), isOurs: true }));
