import { requireCallable } from "../operations/checks.js";
import { BaseAsyncResource } from "./core/base-async-resource.js";
import { register } from "./core/register.js";
import type { WatchableResource } from "./core/resource.js";

/**
 * A function as an async resource that runs once.
 * @example await using pool = asyncDisposable(() => workers.terminate());
 */
export const asyncDisposable = (cleanup: () => unknown): WatchableResource => {
  requireCallable(cleanup, "asyncDisposable");
  const resource = new BaseAsyncResource({ release: () => cleanup() });
  register(resource, "asyncDisposable", asyncDisposable);
  return resource;
};
