import { createCallbackResource } from "../operations/add-disposable-resource.js";
import { ASYNC, type Mode, SYNC } from "./core/mode.js";
import type { AsyncResource, Resource } from "./core/resource.js";
import { tracking } from "./core/tracking.js";

const defineDisposable =
  <Instance extends object>(mode: Mode<Instance>, name: string) =>
  (cleanup: () => unknown): Instance => {
    const record = createCallbackResource(undefined, mode.hint, name, cleanup);
    const resource = new mode.Resource(() => mode.disposeResources(record));
    tracking.observer?.opening(name)(resource);
    return resource;
  };

/**
 * A function as a resource that runs once.
 * @example using subscription = disposable(store.subscribe(render));
 */
export const disposable: (cleanup: () => void) => Resource = /* @__PURE__ */ defineDisposable(
  SYNC,
  "disposable",
);

/**
 * A function as an async resource that runs once.
 * @example await using pool = asyncDisposable(() => workers.terminate());
 */
export const asyncDisposable: (cleanup: () => unknown) => AsyncResource =
  /* @__PURE__ */ defineDisposable(ASYNC, "asyncDisposable");
