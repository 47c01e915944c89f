// A user's manual chunks may put the polyfill beside a module that imports one of its importers. The two
// chunks would then import each other, and one would run too early. A chunk of the polyfill's own imports
// no other, so it can be in no cycle.
import type { Rolldown } from "vite";
import { isPolyfill } from "../inject/location.js";

type Context = Pick<Rolldown.PluginContext, "getModuleIds" | "getModuleInfo" | "resolve">;
type NameOf = (id: string, meta: never) => string | null | undefined;
type Group = { name: string | NameOf; test?: string | RegExp | ((id: string) => unknown) };

/** The options that make manual chunks. The list form is Rollup's, and the groups are Rolldown's. */
export interface Output {
  manualChunks?: NameOf | Record<string, string[]>;
  codeSplitting?: boolean | { groups?: Group[] };
  advancedChunks?: { groups?: Group[] };
}

const CHUNK = "erm-polyfill";

/** These take the place of the limits that the user has set for all groups. */
const NO_LIMITS = {
  priority: 2 ** 31,
  minSize: 0,
  maxSize: Infinity,
  minModuleSize: 0,
  maxModuleSize: Infinity,
  minShareCount: 1,
};

/** With a query, it is a wrapper that the CommonJS plugin has made. */
const isEnsure = (id: string): boolean =>
  /auto-ensure\.m?js(\?|$)/.test(id) && isPolyfill(id.replace("\0", ""));

/** The modules that can be reached from `starts` along static imports, in one direction. */
const reach = (context: Context, starts: string[], edge: "importedIds" | "importers"): string[] => {
  const found = new Set(starts);
  for (const id of found) {
    for (const next of context.getModuleInfo(id)?.[edge] ?? []) found.add(next);
  }
  return [...found];
};

const takes = ({ test = "", name }: Group, id: string, meta: never): boolean =>
  !!(typeof test === "function" ? test(id) : id.search(test) >= 0) &&
  (typeof name === "string" || !!name(id, meta));

/** Gives the polyfill a chunk of its own, in the builds whose manual chunks call for that. */
export class OwnChunk {
  /** The polyfill's modules, and the helpers that a compiler has made them import. */
  #members = new Set<string>();
  /** Those, and every module that depends on them. */
  #involved: string[] = [];

  /** For the end of a build, when its modules are known. */
  survey(context: Context): void {
    const entries = [...context.getModuleIds()].filter(isEnsure);
    this.#members = new Set(reach(context, entries, "importedIds"));
    this.#involved = [...this.#members, ...reach(context, entries, "importers")];
  }

  /** The user's output options, with our chunk. Rolldown asks for them before `survey`. */
  addTo(output: Output): Output {
    const { manualChunks } = output;
    for (const key of ["codeSplitting", "advancedChunks"] as const) {
      const setting = output[key];
      if (typeof setting !== "object" || !setting.groups) continue;
      const groups = [this.#groupBeside(setting.groups), ...setting.groups];
      return { ...output, [key]: { ...setting, groups } };
    }
    if (typeof manualChunks === "function") {
      return { ...output, manualChunks: this.#around(manualChunks) };
    }
    // A copy, for `addToLists`.
    return manualChunks ? { ...output, manualChunks: { ...manualChunks } } : output;
  }

  /** The list form has to wait for a hook that can resolve the user's names. */
  async addToLists({ manualChunks: lists }: Output, context: Context): Promise<void> {
    if (!lists || typeof lists !== "object") return;
    if (!Object.keys(lists).length || !this.#members.size) return;
    const membersAmong = async (names: string[]): Promise<string[]> => {
      const resolved = await Promise.all(names.map((name) => context.resolve(name)));
      return names.filter((_, index) => {
        const module = resolved[index];
        return !!module && !module.external && this.#members.has(module.id);
      });
    };
    // Rollup refuses a module that is in two lists, as tslib might be.
    for (const [chunk, names] of Object.entries(lists)) {
      const taken = await membersAmong(names);
      lists[chunk] = names.filter((name) => !taken.includes(name));
    }
    lists[CHUNK] = [...(lists[CHUNK] ?? []), ...(await membersAmong([...this.#members]))];
  }

  /** If all that is involved goes into one chunk, or into no manual one, our import joins no two of them. */
  #around(nameOf: NameOf): NameOf {
    let isSplit: boolean | undefined;
    return (id, meta) => {
      if (!this.#members.has(id)) return nameOf(id, meta);
      isSplit = isSplit ?? new Set(this.#involved.map((each) => nameOf(each, meta) || "")).size > 1;
      return isSplit ? CHUNK : nameOf(id, meta);
    };
  }

  #groupBeside(groups: Group[]): Group {
    let isSplit: boolean | undefined;
    const name: NameOf = (_, meta) => {
      isSplit =
        isSplit ?? this.#involved.some((id) => groups.some((each) => takes(each, id, meta)));
      return isSplit ? CHUNK : null;
    };
    return { ...NO_LIMITS, debugName: CHUNK, name, test: (id) => this.#members.has(id) } as Group;
  }
}
