import * as ponyfill from "erm-polyfill";
import * as implementation from "erm-polyfill/implementation";
import { describe, test } from "vitest";
import * as forBundlers from "../../dist/esm/index.js";
import { behaviour } from "../behaviour/index.js";

describe("erm-polyfill/implementation", () =>
  behaviour(test, { ...ponyfill, ...implementation, isOurs: true }));

describe("erm-polyfill", () => behaviour(test, { ...ponyfill, isOurs: true }));

describe("erm-polyfill, the ES modules", () => behaviour(test, { ...forBundlers, isOurs: true }));
