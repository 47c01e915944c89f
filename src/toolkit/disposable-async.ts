import { requireCallable } from "../operations/checks.js";
import { BaseAsyncResource } from "./core/base-async-resource.js";
import { register } from "./core/register.js";
import type { WatchableResource } from "./core/resource.js";

/**
 * Returns an async resource that runs and awaits `cleanup` once, when it is disposed.
 * @example await using pool = asyncDisposable(() => workers.terminate());
 */
export const asyncDisposable = (cleanup: () => unknown): WatchableResource => {
  requireCallable(cleanup, "asyncDisposable");
  const resource = new BaseAsyncResource({ release: () => cleanup() });
  register(resource, "asyncDisposable", asyncDisposable);
  return resource;
};
