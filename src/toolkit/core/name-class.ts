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

/**
 * What class syntax cannot say: a name that survives minifiers, and what `console.log` shows in
 * Node, Deno and Bun. The tag also keeps Vue from making a proxy, which has no private fields.
 */
export const nameClass = <Instance extends { readonly disposed: boolean }>(
  Class: { readonly prototype: Instance },
  name: string,
  show?: (instance: Instance) => object,
): void => {
  defineHidden(Class, "name", name, false);
  defineHidden(Class.prototype, Symbol.toStringTag, name);
  defineHidden(
    Class.prototype,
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
