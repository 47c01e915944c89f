import { getGlobalObject } from "../realm/global-object.js";
import { SuppressedError } from "./suppressed-error.js";

/** The host's SuppressedError if it has the standard's signature (Bun 1.1's has not), else ours. */
export const selectSuppressedError = (): typeof SuppressedError =>
  getGlobalObject().SuppressedError?.length === 3
    ? getGlobalObject().SuppressedError
    : SuppressedError;

/** What disposal throws. A host's console knows its own class, and would print our causes twice. */
export const SelectedSuppressedError: typeof SuppressedError =
  /* @__PURE__ */ selectSuppressedError();
