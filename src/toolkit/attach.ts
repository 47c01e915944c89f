import { addAsyncDisposableResource, addResource } from "../operations/add-disposable-resource.js";
import { fail, requireCallable } from "../operations/checks.js";
import { disposeResources, disposeResourcesAsync } from "../operations/dispose-resources.js";
import { readAsyncDispose, readDispose } from "../operations/get-method.js";
import { ADOPTED, type DisposableResource, type DisposeCapability } from "../operations/records.js";
import { isObject } from "../realm/is-object.js";
import { defineHidden } from "../realm/properties.js";
import { asyncDispose, dispose } from "../realm/symbols.js";
import { register } from "./core/register.js";
import { noteClosed } from "./core/tracking.js";
import { isAsyncDisposable, isDisposable } from "./guards.js";

const checkTarget = (target: object, read: (target: object) => unknown, caller: string): void => {
  if (!isObject(target)) fail(caller, "target is not an object");
  if (read(target) != null) fail(caller, "target has a disposer (use adopt)");
};

/** Defines a disposer that runs `cleanup` and then what is in `capability`, once, and returns it. */
const defineDisposer = (
  target: object,
  key: symbol,
  capability: DisposeCapability,
  cleanup: unknown,
  run: (top: DisposableResource | undefined) => unknown,
  caller: string,
): (() => unknown) => {
  addResource(capability, target, ADOPTED, requireCallable(cleanup, caller));
  const disposer = (): unknown => {
    const { top } = capability;
    capability.top = undefined;
    noteClosed(target);
    return run(top);
  };
  if (!defineHidden(target, key, disposer)) fail(caller, "target is not extensible");
  return disposer;
};

/** `await using` calls just one disposer, so ours must run the one that the target has. */
const defineAsyncDisposer = (target: object, cleanup: unknown, caller: string): void => {
  const capability: DisposeCapability = { top: undefined };
  if (isDisposable(target) || isAsyncDisposable(target)) {
    addAsyncDisposableResource(capability, target, caller);
  }
  defineDisposer(target, asyncDispose, capability, cleanup, disposeResourcesAsync, caller);
};

/**
 * Gives an object or a function a `[Symbol.dispose]` that runs `cleanup` once, and returns it.
 * If it has an async disposer, `await using` runs `cleanup` and then that.
 * @example using db = attach(new Database(path), (db) => db.close());
 */
export const attach = <Target extends object>(
  target: Target,
  cleanup: (target: Target) => void,
): Target & Disposable => {
  checkTarget(target, readDispose, "attach");
  const disposer = defineDisposer(
    target,
    dispose,
    { top: undefined },
    cleanup,
    disposeResources,
    "attach",
  );
  if (isAsyncDisposable(target)) defineAsyncDisposer(target, disposer, "attach");
  register(target, "attach", attach);
  return target as Target & Disposable;
};

/**
 * Gives an object or a function a `[Symbol.asyncDispose]` that runs `cleanup` once, and returns it.
 * If it has a sync disposer, that runs after `cleanup`.
 * @example await using client = attachAsync(await connect(), (client) => client.end());
 */
export const attachAsync = <Target extends object>(
  target: Target,
  cleanup: (target: Target) => unknown,
): Target & AsyncDisposable => {
  checkTarget(target, readAsyncDispose, "attachAsync");
  defineAsyncDisposer(target, cleanup, "attachAsync");
  register(target, "attachAsync", attachAsync);
  return target as Target & AsyncDisposable;
};
