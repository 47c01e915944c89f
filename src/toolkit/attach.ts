import { createCallbackResource } from "../operations/add-disposable-resource.js";
import { fail } from "../operations/checks.js";
import { ADOPTED, type DisposableResource } from "../operations/records.js";
import { defineHidden } from "../realm/properties.js";
import { ASYNC, type Mode, SYNC } from "./core/mode.js";
import type { Disposal } from "./core/resource.js";
import { tracking } from "./core/tracking.js";
import { isObject } from "./core/values.js";

const defineAttach =
  <Added>(mode: Mode, name: string) =>
  <Target extends object>(target: Target, cleanup: (target: Target) => unknown): Target & Added => {
    if (!isObject(target)) return fail(name, "target is not an object");
    if (target[mode.key] != null) fail(name, "target has a disposer already");
    let pending: DisposableResource | undefined = createCallbackResource(
      target,
      ADOPTED,
      name,
      cleanup,
    );
    const disposer = (): Disposal => {
      const record = pending;
      pending = undefined;
      tracking.observer?.closed(target);
      return mode.disposeResources(record);
    };
    if (!defineHidden(target, mode.key, disposer)) fail(name, "target is not extensible");
    tracking.observer?.opening(name)(target);
    return target as Target & Added;
  };

/**
 * Gives an object or a function a `[Symbol.dispose]` that runs `cleanup` once, and returns it.
 * @example using db = attach(new Database(path), (db) => db.close());
 */
export const attach: <Target extends object>(
  target: Target,
  cleanup: (target: Target) => void,
) => Target & Disposable = /* @__PURE__ */ defineAttach<Disposable>(SYNC, "attach");

/**
 * Gives an object or a function a `[Symbol.asyncDispose]` that runs `cleanup` once, and returns it.
 * @example await using client = attachAsync(await connect(), (client) => client.end());
 */
export const attachAsync: <Target extends object>(
  target: Target,
  cleanup: (target: Target) => unknown,
) => Target & AsyncDisposable = /* @__PURE__ */ defineAttach<AsyncDisposable>(ASYNC, "attachAsync");
