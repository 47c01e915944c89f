import "erm-polyfill/auto";
import { describe, test } from "vitest";
import { behaviour, globalApi } from "../behaviour/index.js";

describe("erm-polyfill/auto", () => behaviour(test, { ...globalApi(), isOurs: true }));
