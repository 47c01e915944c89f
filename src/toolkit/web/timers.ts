import { fail, requireCallable } from "../../operations/checks.js";
import { SYNC } from "../core/mode.js";
import type { Resource } from "../core/resource.js";
import { tracking } from "../core/tracking.js";
import { requireGlobal } from "./host.js";

/** Hosts keep a delay in 32 bits, and run a longer one at once. */
const MAX_DELAY = 2147483647;

const defineTimer =
  (name: string, repeats: boolean) =>
  (callback: () => void, ms: number): Resource => {
    requireCallable(callback, name, "callback");
    if (typeof ms !== "number" || !(ms <= MAX_DELAY))
      fail(name, `ms is not a number up to ${MAX_DELAY}`);
    const start = requireGlobal(repeats ? "setInterval" : "setTimeout", name);
    const stop = requireGlobal(repeats ? "clearInterval" : "clearTimeout", name);
    const timer = new SYNC.Resource(() => void stop(id));
    const id = start(
      () => {
        if (!repeats) timer.dispose();
        callback();
      },
      Math.max(ms, 0),
    );
    tracking.observer?.opening(name)(timer);
    return timer;
  };

/**
 * `setTimeout` that disposal cancels. It counts as disposed once it has fired.
 * @example using deadline = timeout(() => controller.abort(), 5000);
 */
export const timeout: (callback: () => void, ms: number) => Resource = /* @__PURE__ */ defineTimer(
  "timeout",
  false,
);

/**
 * `setInterval` that disposal stops.
 * @example using heartbeat = interval(() => socket.send("ping"), 30_000);
 */
export const interval: (callback: () => void, ms: number) => Resource = /* @__PURE__ */ defineTimer(
  "interval",
  true,
);

/**
 * Calls back on every animation frame until it is disposed.
 * @example using loop = animationFrames((time) => draw(time));
 */
export const animationFrames = (callback: (time: number) => void): Resource => {
  const name = "animationFrames";
  requireCallable(callback, name, "callback");
  const request = requireGlobal("requestAnimationFrame", name);
  const cancel = requireGlobal("cancelAnimationFrame", name);
  let id = request(function onFrame(time: number): void {
    // Asked for first, so that the callback can cancel it, and a throw does not end the loop.
    id = request(onFrame);
    callback(time);
  });
  const frames = new SYNC.Resource(() => void cancel(id));
  tracking.observer?.opening(name)(frames);
  return frames;
};
