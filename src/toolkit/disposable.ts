import { requireCallable } from "../operations/checks.js";
import { BaseResource } from "./core/base-resource.js";
import { register } from "./core/register.js";
import type { Resource } from "./core/resource.js";

/**
 * Returns a resource that runs `cleanup` once, when it is disposed.
 * @example using subscription = disposable(store.subscribe(render));
 */
export const disposable = (cleanup: () => void): Resource => {
  requireCallable(cleanup, "disposable");
  const resource = new BaseResource({ release: () => cleanup() });
  register(resource, "disposable", disposable);
  return resource;
};
