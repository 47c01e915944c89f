import { fail, requireCallable } from "../operations/checks.js";
import type { Method } from "../operations/records.js";
import { isObject } from "../realm/is-object.js";
import { defineHidden } from "../realm/properties.js";
import { asyncDispose, dispose } from "../realm/symbols.js";
import { combinedDisposer } from "./core/combined-disposer.js";
import { getMethodToAwait, readAsyncDispose, readDispose } from "./core/member-method.js";
import { register } from "./core/register.js";
import { noteClosed } from "./core/tracking.js";
import { hasMethod, isPromise } from "./core/values.js";
import { isAsyncDisposable, isDisposable } from "./guards.js";

/**
 * What the cleanups on one target share. They are ways to close it: once one has, the other is not
 * run.
 */
interface Attachment {
  readonly target: object;
  /**
   * Set when a cleanup has succeeded. Until then the other may be needed, to force a close that
   * hangs or fails.
   */
  isClosed?: boolean;
}

/**
 * Each disposer that is defined here has its attachment under this key. A WeakMap is several times
 * slower.
 */
const ATTACHMENT: unique symbol = /* @__PURE__ */ Symbol();

type Disposer = Method & { [ATTACHMENT]?: Attachment };

/** The attachment behind a target's other disposer, if that has yet to close it. */
const pendingAttachment = (target: object, disposer: unknown): Attachment | undefined => {
  const attachment = (disposer as Disposer | undefined)?.[ATTACHMENT];
  return attachment?.target === target && !attachment.isClosed ? attachment : undefined;
};

/** A function that runs `close` once, unless its twin has closed the target, and lets go of it. */
const once = (attachment: Attachment, close: Method | undefined) => (): unknown => {
  const due = close;
  close = undefined;
  noteClosed(attachment.target);
  return attachment.isClosed ? undefined : due?.();
};

// These two are made out here, because a closure inside `attach` would keep the cleanup alive.
const droppingResult = (run: () => unknown) => (): void => void run();

const keepingPromise = (run: () => unknown) => (): unknown => {
  const result = run();
  return isPromise(result) ? result : undefined;
};

const IS_FIXED = "target is not extensible or configurable";

const canDefine = (target: object, key: symbol): boolean =>
  Reflect.getOwnPropertyDescriptor(target, key)?.configurable ?? Reflect.isExtensible(target);

const define = (key: symbol, disposer: Disposer, attachment: Attachment, caller: string): void => {
  if (!defineHidden(attachment.target, key, disposer)) fail(caller, IS_FIXED);
  disposer[ATTACHMENT] = attachment;
};

const checkTarget = (target: object, read: (target: object) => unknown, caller: string): void => {
  if (!isObject(target)) fail(caller, "target is not an object");
  if (read(target) != null) fail(caller, "target has a disposer (use adopt)");
};

/**
 * Gives an object or a function a `[Symbol.dispose]` that runs `cleanup` once, and returns it.
 * A plain `using` ignores what `cleanup` returns, even a promise.
 *
 * If the target has an async disposer of its own, `await using` runs `cleanup`, awaits its promise
 * if it returns one, and then runs that disposer. It waits for a write-only stream that has been
 * ended. For an ended or piped stream that can still be read, such as a socket, `cleanup` must
 * return a promise for the stream's end or call `destroy()`. If not, the disposal rejects.
 * @example using lease = attach({ buffer }, () => pool.push(buffer));
 */
export const attach = <Target extends object>(
  target: Target,
  cleanup: (target: Target) => void,
): Target & Disposable => {
  checkTarget(target, readDispose, "attach");
  const shared = pendingAttachment(target, readAsyncDispose(target));
  const attachment = shared ?? { target };
  requireCallable(cleanup, "attach");
  // This is asked first, because the async disposer must not be replaced if the sync one is refused.
  if (!canDefine(target, dispose)) fail("attach", IS_FIXED);
  const run = once(attachment, () => {
    const result: unknown = cleanup(target);
    attachment.isClosed = true;
    return result;
  });
  if (!shared && isAsyncDisposable(target)) {
    const own = getMethodToAwait(target, "attach");
    const disposer = combinedDisposer(target, keepingPromise(run), own, "attach");
    define(asyncDispose, disposer, attachment, "attach");
  }
  define(dispose, droppingResult(run), attachment, "attach");
  register(target, "attach", attach);
  return target as Target & Disposable;
};

/**
 * Gives an object or a function a `[Symbol.asyncDispose]` that runs `cleanup` once, and returns it.
 * If it has a sync disposer of its own, that runs after `cleanup`.
 * @example await using client = attachAsync(await connect(), (client) => client.end());
 */
export const attachAsync = <Target extends object>(
  target: Target,
  cleanup: (target: Target) => unknown,
): Target & AsyncDisposable => {
  checkTarget(target, readAsyncDispose, "attachAsync");
  const shared = pendingAttachment(target, readDispose(target));
  const attachment = shared ?? { target };
  requireCallable(cleanup, "attachAsync");
  const run = once(attachment, () => {
    const noteSuccess = (): unknown => (attachment.isClosed = true);
    const result = cleanup(target);
    return hasMethod(result, "then") ? Promise.resolve(result).then(noteSuccess) : noteSuccess();
  });
  const own = !shared && isDisposable(target) ? getMethodToAwait(target, "attachAsync") : undefined;
  const disposer = combinedDisposer(target, run, own, "attachAsync");
  define(asyncDispose, disposer, attachment, "attachAsync");
  register(target, "attachAsync", attachAsync);
  return target as Target & AsyncDisposable;
};
