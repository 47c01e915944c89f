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
      imports: some,
      isCommonJs: fc.boolean(),
      chunk: fc.constantFrom(undefined, undefined, "left", "right"),
    }),
    { minLength: SHARED, maxLength: SHARED },
  ),
  routes: fc.array(fc.record({ imports: some, isEntry: fc.boolean(), hasStack: fc.boolean() }), {
    minLength: ROUTES,
    maxLength: ROUTES,
  }),
  dropsSideEffects: fc.boolean(),
});

function appOf({ shared, routes, dropsSideEffects }) {
  const modules = shared.map((module, index) => {
    // Only of earlier modules, and of chunks in one direction, so that there is no cycle.
    const imports = module.imports.filter((each) => each < index);
    const isCommonJs = module.isCommonJs && !imports.length;
    const chunk = module.chunk && !imports.length ? module.chunk : undefined;
    return { ...module, imports, chunk, name: `shared${index}.${isCommonJs ? "cjs" : "js"}` };
  });
  const source = (imports, body, ending) =>
    [
      ...imports.map((each) => `import shared${each} from "./${modules[each].name}";`),
      body,
      `${ending} ${["isSound", ...imports.map((each) => `shared${each}`)].join(" && ")};`,
    ].join("\n");
  const files = {};
  for (const { name, kind, imports } of modules) {
    const ending = name.endsWith(".cjs") ? "module.exports =" : "export default";
    files[name] = source(imports, kinds[kind], ending);
  }
  const [entries, runs, lazy] = [["main"], [], []];
  for (const [index, { imports, isEntry, hasStack }] of routes.entries()) {
    const name = `route${index}`;
    files[`${name}.js`] = source(imports, hasStack ? kinds.stack : kinds.plain, "export default");
    lazy.push(`${name}: () => import("./${name}.js")`);
    runs.push(["main", name]);
    if (!isEntry) continue;
    files[`entry${index}.js`] = `import isSound from "./${name}.js"; console.log(isSound);`;
    entries.push(`entry${index}`);
    runs.push([`entry${index}`]);
  }
  files["main.js"] = `const routes = { ${lazy.join()} };
    routes[process.argv[2]]().then((route) => console.log(route.default));`;
  const chunkOf = (path) => modules.find(({ name }) => path.endsWith(name))?.chunk;
  return { files, entries, runs, chunkOf, dropsSideEffects };
}

/** Each of an app's `runs` is an entry and its arguments, for a process of its own. It prints `true`. */
export const generateApps = (seed, numRuns) => fc.sample(graphs, { seed, numRuns }).map(appOf);
