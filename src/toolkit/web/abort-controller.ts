import { dispose } from "../../realm/symbols.js";
import { register } from "../core/register.js";
import type { Resource } from "../core/resource.js";
import { noteClosed } from "../core/tracking.js";
import { type HostType, requireGlobal, type Signal } from "./host.js";

type Controller = HostType<
  "AbortController",
  { readonly signal: Signal; abort(reason?: unknown): void }
> &
  Resource;

const extend = (Host: typeof AbortController): (new () => Controller) =>
  class DisposableAbortController extends Host {
    get disposed(): boolean {
      return this.signal.aborted;
    }

    override abort(reason?: unknown): void {
      noteClosed(this);
      super.abort(reason);
    }

    dispose(): void {
      this.abort();
    }

    [dispose](): void {
      this.dispose();
    }
  };

/** Made on first use: the host's class may be missing at load, or be swapped by a test. */
let Subclass: (new () => Controller) | undefined;

/**
 * A real AbortController that aborts when it is disposed. Aborting it counts as disposal.
 * @example
 * using controller = abortController();
 * // Read the body here: after this block, it is aborted too.
 * const download = async (url) => (await fetch(url, { signal: controller.signal })).text();
 * return await Promise.any(mirrors.map(download));
 */
export function abortController(): Controller {
  const Host = requireGlobal("AbortController", "abortController");
  if (!Subclass || Object.getPrototypeOf(Subclass) !== Host) Subclass = extend(Host);
  const controller = new Subclass();
  register(controller, "abortController", abortController);
  return controller;
}
