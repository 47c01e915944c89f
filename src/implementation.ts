export { AsyncDisposableStack } from "./builtins/async-disposable-stack.js";
export { DisposableStack } from "./builtins/disposable-stack.js";
export { SuppressedError } from "./suppressed-error/suppressed-error.js";
