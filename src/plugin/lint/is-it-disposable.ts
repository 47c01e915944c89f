// Whether a type is disposable, and whether the rule is to pass over it.
import type TS from "typescript";
import { ts } from "./typescript.js";
import { knownApiOf } from "./which-package.js";

export type TypeOptions = Record<"ignoreTypes" | "checkTypes", readonly string[]>;
type Keyword = "using" | "await using";

export const unionPartsOf = (type: TS.Type): TS.Type[] => (type.isUnion() ? type.types : [type]);

/** A branded string counts, and so do `void` and `never`. */
export const isPrimitive = (type: TS.Type): boolean => {
  if (type.isUnion()) return type.types.every(isPrimitive);
  if (type.isIntersection()) return type.types.some(isPrimitive);
  const { Any, Unknown, Object: Plain, NonPrimitive, InstantiableNonPrimitive } = ts.TypeFlags;
  return !(type.flags & (Any | Unknown | Plain | NonPrimitive | InstantiableNonPrimitive));
};

/**
 * The checker's name for a well-known symbol as a key. A user's `Symbol("dispose")` has another.
 */
const keyOf = (checker: TS.TypeChecker, name: string): TS.__String | undefined => {
  const global = checker.resolveName("Symbol", undefined, ts.SymbolFlags.Value, false);
  const property = global && checker.getTypeOfSymbol(global).getProperty(name);
  return property && (checker.getTypeOfSymbol(property) as TS.UniqueESSymbolType).escapedName;
};

/** The symbols of a type and of all that it extends. */
const ancestryOf = (type: TS.Type): TS.Symbol[] => {
  const bases = type.isIntersection()
    ? type.types
    : ((type as TS.TypeReference).target ?? type).getBaseTypes();
  const own = [type.aliasSymbol, type.getSymbol()].filter((symbol) => symbol !== undefined);
  return [...own, ...(bases ?? []).flatMap(ancestryOf)];
};

export class DisposableTypes {
  readonly #checker: TS.TypeChecker;
  readonly #options: TypeOptions;
  readonly #syncKey: TS.__String | undefined;
  readonly #asyncKey: TS.__String | undefined;
  readonly #keywords = new Map<TS.Type, Keyword | undefined>();

  constructor(checker: TS.TypeChecker, options: TypeOptions) {
    this.#checker = checker;
    this.#options = options;
    this.#syncKey = keyOf(checker, "dispose");
    this.#asyncKey = keyOf(checker, "asyncDispose");
  }

  /** The type of what an expression acquires: its own, or what it promises. */
  resourceTypeAt(node: TS.Node): TS.Type {
    const type = this.#checker.getTypeAtLocation(node);
    return this.keywordFor(type) ? type : (this.#checker.getAwaitedType(type) ?? type);
  }

  /**
   * How to declare a value. Missing unless all that its type allows, but for `null` and
   * `undefined`, is disposable.
   */
  keywordFor(type: TS.Type): Keyword | undefined {
    if (!this.#keywords.has(type)) {
      const parts = this.#partsOf(type);
      const isAsync = (part: TS.Type): boolean => !!this.#member(part, this.#asyncKey);
      const isDisposable =
        parts.length > 0 &&
        parts.every((part) => isAsync(part) || this.#member(part, this.#syncKey));
      this.#keywords.set(
        type,
        isDisposable ? (parts.some(isAsync) ? "await using" : "using") : undefined,
      );
    }
    return this.#keywords.get(type);
  }

  /** Whether any of the types that an expression may give or promise is disposable. */
  mayBeResource(node: TS.Node): boolean {
    return this.#partsOf(this.resourceTypeAt(node)).some((part) => this.keywordFor(part));
  }

  /** Where a type's disposers are declared. */
  disposerDeclarationsOf(type: TS.Type): TS.Declaration[] {
    return this.#partsOf(type).flatMap((part) =>
      [this.#syncKey, this.#asyncKey].flatMap((key) => this.#member(part, key)?.declarations ?? []),
    );
  }

  isChecked(type: TS.Type): boolean {
    return !!this.keywordFor(type) && this.#partsOf(type).some((part) => !this.#isIgnored(part));
  }

  /** Whether the user has asked to pass over all that a type allows. */
  isTurnedOff(type: TS.Type): boolean {
    const isListed = ({ name }: TS.Symbol): boolean => this.#options.ignoreTypes.includes(name);
    return this.#partsOf(type).every((part) => ancestryOf(part).some(isListed));
  }

  /** Whether the user has asked for a type, whatever is known of it. */
  isTurnedOn(type: TS.Type): boolean {
    return this.#ancestry(type).some(({ name }) => this.#options.checkTypes.includes(name));
  }

  /** The members after which a value of a known type is meant to last, or ends by itself. */
  selfEndingMembersOf(type: TS.Type): string[] {
    if (this.isTurnedOn(type)) return [];
    return this.#ancestry(type).flatMap(
      ({ name, declarations }) => knownApiOf(declarations?.[0])?.selfEnding?.[name] ?? [],
    );
  }

  #ancestry(type: TS.Type): TS.Symbol[] {
    return this.#partsOf(type).flatMap(ancestryOf);
  }

  #partsOf(type: TS.Type): TS.Type[] {
    const constraint = this.#checker.getBaseConstraintOfType(type) ?? type;
    return unionPartsOf(this.#checker.getNonNullableType(constraint));
  }

  #member(type: TS.Type, key: TS.__String | undefined): TS.Symbol | undefined {
    return type
      .getProperties()
      .find(({ escapedName, flags }) => escapedName === key && !(flags & ts.SymbolFlags.Optional));
  }

  #isIgnored(type: TS.Type): boolean {
    if (this.isTurnedOn(type)) return false;
    if (this.isTurnedOff(type)) return true;
    const isQuiet = ancestryOf(type).some(({ name, declarations = [] }) =>
      declarations.some((each) => knownApiOf(each)?.quietTypes?.includes(name)),
    );
    // A class that gives itself a disposer means it.
    return isQuiet && this.disposerDeclarationsOf(type).every(knownApiOf);
  }
}
