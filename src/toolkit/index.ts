// biome-ignore-all assist/source/organizeImports: in the order of the manual

// Brings in the entry that names the stacks, for declarations that infer one from `scope`. A
// `/// <reference path>` would do that too, but tsdown copies it into a library's declarations.
export type {} from "../index.js";

// Scopes
export { asyncScope, scope } from "./scopes/scope.js";
export { within } from "./scopes/within.js";
export { withinAsync } from "./scopes/within-async.js";
export { reentrant } from "./scopes/reentrant.js";
export type { AsyncManager, Manager, Outcome } from "./scopes/manager.js";

// Making resources
export { disposable } from "./disposable.js";
export { asyncDisposable } from "./disposable-async.js";
export { attach, attachAsync } from "./attach.js";
export { isAsyncDisposable, isDisposable } from "./guards.js";
export type { AsyncResource, Resource, WatchableResource } from "./core/resource.js";

// Containers
export { DisposableSet } from "./containers/set.js";
export { AsyncDisposableSet } from "./containers/set-async.js";
export { DisposableMap } from "./containers/map.js";
export { AsyncDisposableMap } from "./containers/map-async.js";
export { DisposableSlot } from "./containers/slot.js";
export { AsyncDisposableSlot } from "./containers/slot-async.js";

// Handles
export { type Owned, own } from "./handles/own.js";
export { type AsyncOwned, ownAsync } from "./handles/own-async.js";
export { type Shared, share } from "./handles/share.js";
export { type AsyncShared, shareAsync } from "./handles/share-async.js";

// Errors
export { errorsOf } from "./errors-of.js";
export { toAggregateError } from "./to-aggregate-error.js";
