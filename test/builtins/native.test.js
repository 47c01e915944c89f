import "../../dist/native/auto.js";
import { describe, test } from "vitest";
import { behaviour, globalApi } from "../behaviour/index.js";

// This build keeps its state under a symbol, which `Reflect.ownKeys` lists.
const testOrExpectFailure = (title, run) =>
  (title.endsWith("keeps its state out of sight") ? test.fails : test)(title, run);

describe("the build for React Native", () =>
  behaviour(testOrExpectFailure, { ...globalApi(), isOurs: true }));
