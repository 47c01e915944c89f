import { getGlobalObject } from "../realm/global-object.js";
import { defineProperty, setPrototypeOf } from "../realm/intrinsics.js";
import { defineHidden } from "../realm/properties.js";
import { getPrototypeFromConstructor } from "../realm/prototype-from-constructor.js";
import { report } from "./report.js";

const { Error } = getGlobalObject();

/** Two errors in one: disposal threw `error` after `suppressed` had been thrown. */
export interface SuppressedError extends Error {
  /** The later error. */
  // biome-ignore lint/suspicious/noExplicitAny: as in TypeScript's own declaration
  error: any;
  /** The earlier error, itself a SuppressedError if there were several. */
  // biome-ignore lint/suspicious/noExplicitAny: as in TypeScript's own declaration
  suppressed: any;
}

type SuppressedErrorConstructor = {
  new (error: unknown, suppressed: unknown, message?: string): SuppressedError;
  (error: unknown, suppressed: unknown, message?: string): SuppressedError;
  readonly prototype: SuppressedError;
};

/** This package's SuppressedError, even on a runtime that has one built in. */
// A function and not a class, because it can be called without `new`.
export const SuppressedError = function (
  this: object,
  error: unknown,
  suppressed: unknown,
  message?: string,
): Error {
  // A second error holds the frames, and keeps them unformatted until someone asks.
  const trace = new Error();
  const self = new Error();
  setPrototypeOf(
    self,
    new.target
      ? getPrototypeFromConstructor(this, new.target, SuppressedError)
      : SuppressedError.prototype,
  );
  // Without the `delete`, V8 would format the old value in order to replace it.
  delete self.stack;
  // `stack` is the one thing that consoles, loggers and crash reports all print.
  defineProperty(self, "stack", {
    __proto__: null,
    get(this: Error): string {
      return report(this, trace);
    },
    set(this: Error, value: unknown): void {
      defineHidden(this, "stack", value);
    },
    configurable: true,
  } as PropertyDescriptor);
  if (message !== undefined) defineHidden(self, "message", `${message}`);
  defineHidden(self, "error", error);
  defineHidden(self, "suppressed", suppressed);
  return self;
} as unknown as SuppressedErrorConstructor;

setPrototypeOf(SuppressedError, Error);
setPrototypeOf(SuppressedError.prototype, Error.prototype);
defineHidden(SuppressedError.prototype, "message", "");
defineHidden(SuppressedError.prototype, "name", "SuppressedError");
defineHidden(SuppressedError, "name", "SuppressedError", false);
// We keep a host's prototype, even where its constructor is faulty. So `instanceof` agrees
// between errors from the host's own `using` and errors from our stacks.
defineHidden(
  SuppressedError,
  "prototype",
  (getGlobalObject().SuppressedError || SuppressedError).prototype,
  false,
  false,
);
