export { attach, attachAsync } from "./attach.js";
export type { AsyncResource, Resource } from "./core/resource.js";
export { asyncDisposable, disposable } from "./disposable.js";
export { errorsOf } from "./errors-of.js";
export { isAsyncDisposable, isDisposable } from "./guards.js";
export {
  type AsyncOwned,
  type AsyncShared,
  type Owned,
  own,
  ownAsync,
  type Shared,
  share,
  shareAsync,
} from "./owners/handles.js";
export { AsyncDisposableMap, DisposableMap } from "./owners/map.js";
export { AsyncDisposableSet, DisposableSet } from "./owners/set.js";
export { AsyncDisposableSlot, DisposableSlot } from "./owners/slot.js";
export type { AsyncManager, Manager, Outcome } from "./scopes/manager.js";
export { reentrant } from "./scopes/reentrant.js";
export { asyncScope, scope } from "./scopes/scope.js";
export { within, withinAsync } from "./scopes/within.js";
