// Seeded apps whose modules work only if the polyfill runs before them. None imports it.
import fc from "fast-check";

const SHARED = 5;
const ROUTES = 3;
const indexes = (length) => Array.from({ length }, (_, index) => index);
const some = fc.subarray(indexes(SHARED));

/** What a shared module does as it loads. Each gives `isSound`. */
const kinds = {
  class: `class Connection { [Symbol.dispose]() {} }
    const isSound = !("undefined" in Connection.prototype);`,
  stack: "const isSound = !new DisposableStack().disposed;",
  plain: "const isSound = true;",
};

const graphs = fc.record({
  shared: fc.array(
    fc.record({
      kind: fc.constantFrom("class", "class", "stack", "plain"),
      imports: fc.subarray(indexes(SHARED), { minLength: 2 }),
      isCommonJs: fc.boolean(),
      isInChunk: fc.constantFrom(true, true, true, false),
    }),
    { minLength: SHARED, maxLength: SHARED },
  ),
  routes: fc.array(fc.record({ imports: some, isEntry: fc.boolean(), hasStack: fc.boolean() }), {
    minLength: ROUTES,
    maxLength: ROUTES,
  }),
  dropsSideEffects: fc.boolean(),
  /** The shared modules before this one go into the chunk "left", and the rest into "right". */
  firstOnRight: fc.integer({ min: 1, max: SHARED - 1 }),
  /** The chunk that takes all of `node_modules`. */
  vendor: fc.constantFrom(undefined, "left", "right", "right"),
  /** How the chunks are given to the bundler, where it has several ways. */
  form: fc.constantFrom(
    "function",
    "function",
    "explicit function",
    "lists",
    "groups",
    "explicit groups",
  ),
  /** Whether the build is for an old target, and the app's modules import a compiler's helper. */
  isLowered: fc.boolean(),
});

function appOf({ shared, routes, firstOnRight, vendor, ...settings }) {
  const modules = shared.map((module, index) => {
    // Only of earlier modules, and of chunks in one direction, so that there is no cycle.
    const imports = module.imports.filter((each) => each < index);
    const isCommonJs = module.isCommonJs && !imports.length;
    const chunk = module.isInChunk ? (index < firstOnRight ? "left" : "right") : undefined;
    return { ...module, imports, chunk, name: `shared${index}.${isCommonJs ? "cjs" : "js"}` };
  });
  const chunkOf = (path) =>
    path.includes("node_modules") ? vendor : modules.find(({ name }) => path.endsWith(name))?.chunk;
  // Nothing on the left imports the helpers, which may be on the right.
  const source = (name, imports, body, ending) =>
    [
      settings.isLowered && ending === "export default" && chunkOf(name) !== "left"
        ? 'import { help } from "helpers"; help();'
        : "",
      ...imports.map((each) => `import shared${each} from "./${modules[each].name}";`),
      body,
      // A value is read as the module loads, which fails in a cycle.
      `${ending} ${[`(globalThis.order += " ${name}")`, "isSound", ...imports.map((each) => `shared${each}`)].join(" && ")};`,
    ].join("\n");
  const files = {
    "node_modules/helpers/package.json": '{ "type": "module" }',
    "node_modules/helpers/index.js": "export var help = () => globalThis.helped++;",
  };
  for (const { name, kind, imports } of modules) {
    const ending = name.endsWith(".cjs") ? "module.exports =" : "export default";
    files[name] = source(name, imports, kinds[kind], ending);
  }
  const [entries, runs, lazy] = [["main"], [], []];
  for (const [index, { imports, isEntry, hasStack }] of routes.entries()) {
    const name = `route${index}`;
    files[`${name}.js`] = source(
      name,
      imports,
      hasStack ? kinds.stack : kinds.plain,
      "export default",
    );
    lazy.push(`${name}: () => import("./${name}.js")`);
    runs.push(["main", name]);
    if (!isEntry) continue;
    files[`entry${index}.js`] = `import isSound from "./${name}.js"; console.log(isSound, order);`;
    entries.push(`entry${index}`);
    runs.push([`entry${index}`]);
  }
  files["main.js"] = `const routes = { ${lazy.join()} };
    globalThis.order += " start-up-ends";
    routes[process.argv[2]]().then((route) => console.log(route.default, order));`;
  return { ...settings, files, entries, runs, chunkOf };
}

/**
 * Each of an app's `runs` is an entry and its arguments, for a process of its own. It prints
 * `true`, and the order in which the modules have run.
 */
export const generateApps = (seed, numRuns) => fc.sample(graphs, { seed, numRuns }).map(appOf);
