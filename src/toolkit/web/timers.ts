import { fail, requireCallable } from "../../operations/checks.js";
import { BaseResource } from "../core/base-resource.js";
import { register } from "../core/register.js";
import type { Resource } from "../core/resource.js";
import { requireGlobal } from "./host.js";

/** Hosts keep a delay in 32 bits, and run a longer one at once. */
const MAX_DELAY = 2147483647;

const checkTimer = (callback: unknown, ms: unknown, caller: string): void => {
  requireCallable(callback, caller, "callback");
  if (typeof ms !== "number" || !(ms <= MAX_DELAY)) {
    fail(caller, `ms is not a number up to ${MAX_DELAY}`);
  }
};

/**
 * Like `setTimeout`, but returns a resource that cancels the timer. It counts as disposed once it
 * has fired.
 * @example using deadline = timeout(() => controller.abort(), 5000);
 */
export function timeout(callback: () => void, ms: number): Resource {
  checkTimer(callback, ms, "timeout");
  const start = requireGlobal("setTimeout", "timeout");
  const stop = requireGlobal("clearTimeout", "timeout");
  const timer = new BaseResource({ release: () => stop(id) });
  const id = start(
    () => {
      timer.dispose();
      callback();
    },
    Math.max(ms, 0),
  );
  register(timer, "timeout", timeout);
  return timer;
}

/**
 * Like `setInterval`, but returns a resource that stops the timer.
 * @example using heartbeat = interval(() => console.log("still working"), 30_000);
 */
export function interval(callback: () => void, ms: number): Resource {
  checkTimer(callback, ms, "interval");
  const start = requireGlobal("setInterval", "interval");
  const stop = requireGlobal("clearInterval", "interval");
  const id = start(() => callback(), Math.max(ms, 0));
  const timer = new BaseResource({ release: () => stop(id) });
  register(timer, "interval", interval);
  return timer;
}

/**
 * Calls `callback` on every animation frame until it is disposed.
 * @example using loop = animationFrames((time) => draw(time));
 */
export function animationFrames(callback: (time: number) => void): Resource {
  const name = "animationFrames";
  requireCallable(callback, name, "callback");
  const request = requireGlobal("requestAnimationFrame", name);
  const cancel = requireGlobal("cancelAnimationFrame", name);
  let id = request(function onFrame(time: number): void {
    // Asked for first, so that the callback can cancel it, and a throw does not end the loop.
    id = request(onFrame);
    callback(time);
  });
  const frames = new BaseResource({ release: () => cancel(id) });
  register(frames, name, animationFrames);
  return frames;
}
