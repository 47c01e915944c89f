import { disposeResources, disposeResourcesAsync } from "../../operations/dispose-resources.js";
import {
  ASYNC_DISPOSE,
  type DisposableResource,
  type Hint,
  SYNC_DISPOSE,
  type ThrowCompletion,
} from "../../operations/records.js";
import { asyncDispose, dispose } from "../../realm/symbols.js";
import {
  type AsyncResource,
  type Disposal,
  defineResource,
  type Resource,
  type ResourceClass,
} from "./resource.js";

/** Logic for both twins. It yields wherever the async twin awaits. */
export type Steps<Result> = Generator<unknown, Result, unknown>;

/** All that tells a sync tool from its async twin. Each tool is written once, over a mode. */
export interface Mode<Instance extends object = { readonly disposed: boolean }> {
  readonly hint: Hint;
  readonly key: symbol;
  readonly method: "dispose" | "disposeAsync";
  readonly Resource: ResourceClass<Instance>;
  disposeResources(top?: DisposableResource, completion?: ThrowCompletion): Disposal;
  run<Result>(steps: Steps<Result>): Result | Promise<Result>;
}

export const runSync = <Result>(steps: Steps<Result>): Result => {
  let step = steps.next();
  while (!step.done) step = steps.next(step.value);
  return step.value;
};

const runAsync = async <Result>(steps: Steps<Result>): Promise<Result> => {
  let step = steps.next();
  while (!step.done) {
    let value: unknown;
    try {
      value = await step.value;
    } catch (error) {
      step = steps.throw(error);
      continue;
    }
    step = steps.next(value);
  }
  return step.value;
};

const createMode = <Instance extends object>(
  hint: Hint,
  key: symbol,
  method: Mode["method"],
  disposeResources: Mode["disposeResources"],
  run: Mode["run"],
): Mode<Instance> => ({
  hint,
  key,
  method,
  Resource: defineResource(method, key, disposeResources),
  disposeResources,
  run,
});

export const SYNC: Mode<Resource> = /* @__PURE__ */ createMode(
  SYNC_DISPOSE,
  dispose,
  "dispose",
  disposeResources,
  runSync,
);

export const ASYNC: Mode<AsyncResource> = /* @__PURE__ */ createMode(
  ASYNC_DISPOSE,
  asyncDispose,
  "disposeAsync",
  disposeResourcesAsync,
  runAsync,
);
