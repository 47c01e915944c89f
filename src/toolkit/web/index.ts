export type { Resource } from "../core/resource.js";
export { abortController } from "./abort-controller.js";
export { type ListenOptions, listen } from "./listen.js";
export { type LockHandle, type LockOptions, lock } from "./lock.js";
export { animationFrames, interval, timeout } from "./timers.js";
