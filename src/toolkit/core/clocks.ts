import { globalObject } from "../../realm/global-object.js";

/** Calls `tick` every `ms`, and returns a function that stops it. */
type Clock = (tick: () => void, ms: number) => () => void;

const currentClock = (): Clock => {
  const { setInterval, clearInterval } = globalObject;
  return (tick, ms) => {
    const timer = setInterval(tick, ms);
    return () => clearInterval(timer);
  };
};

const clockAtLoad: Clock = /* @__PURE__ */ currentClock();

/**
 * The timers that there were when the toolkit loaded, and those that there are now. In a test,
 * either may be fake. A wait that runs on both ends whether or not the test advances its clock.
 */
export const bothClocks = (): Clock[] => [clockAtLoad, currentClock()];
