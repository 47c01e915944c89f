// What `console.log` shows of a resource in Node, Deno and Bun.
import { defineHidden } from "../../realm/properties.js";

/**
 * What stands for each resource in the console, until the job ends. A console finds a cycle by
 * identity, so must get the same object each time. To keep it longer would keep old members alive.
 */
const views: WeakMap<object, object> = /* @__PURE__ */ new WeakMap();

/** An object and not text, so that the console's depth and colours apply. */
const viewOf = (resource: object): object => {
  if (!views.has(resource)) {
    const View = class {};
    defineHidden(View, "name", resource.constructor.name);
    views.set(resource, new View());
    Promise.resolve().then(() => views.delete(resource));
  }
  const view = views.get(resource) as object;
  for (const key of Reflect.ownKeys(view)) Reflect.deleteProperty(view, key);
  return view;
};

/** Has the console show `disposed`, what `show` returns, and the resource's own properties. */
export const defineConsoleView = <Instance extends { readonly disposed: boolean }>(
  prototype: Instance,
  show?: (instance: Instance) => object,
): void => {
  defineHidden(
    prototype,
    Symbol.for("nodejs.util.inspect.custom"),
    function (this: Instance): object {
      const view = viewOf(this);
      try {
        Object.assign(view, { disposed: this.disposed }, show?.(this), this);
      } catch {
        // A proxy has no private fields, and a subclass's getter may throw. Logging must not.
      }
      return view;
    },
  );
};
