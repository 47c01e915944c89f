export type { Leak } from "./place.js";
export { type LeakTracker, type TrackLeaksOptions, trackLeaks } from "./tracker.js";
