import type TS from "typescript";
import { knownApiOf } from "./packages.js";
import { ts } from "./typescript.js";

export interface TypeOptions {
  readonly ignoreTypes: readonly string[];
  readonly checkTypes: readonly string[];
}

/** Which of `using` and `await using` a type has its own method for. */
export interface Disposers {
  readonly sync: boolean;
  readonly async: boolean;
}

// A function, because TypeScript is not loaded until a file is linted.
const primitiveFlags = (): TS.TypeFlags =>
  ts.TypeFlags.StringLike |
  ts.TypeFlags.NumberLike |
  ts.TypeFlags.BigIntLike |
  ts.TypeFlags.BooleanLike |
  ts.TypeFlags.ESSymbolLike |
  ts.TypeFlags.VoidLike |
  ts.TypeFlags.Null |
  ts.TypeFlags.Never;

export const unionPartsOf = (type: TS.Type): TS.Type[] => (type.isUnion() ? type.types : [type]);

export const isPrimitive = (type: TS.Type): boolean =>
  unionPartsOf(type).every((part) =>
    (part.isIntersection() ? part.types : [part]).some(({ flags }) => flags & primitiveFlags()),
  );

/** The checker's name for a well-known symbol as a key. A user's `Symbol("dispose")` has another. */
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

/** Tells which types are disposable, and which of those the rule is to pass over. */
export class DisposableTypes {
  readonly #checker: TS.TypeChecker;
  readonly #options: TypeOptions;
  readonly #syncKey: TS.__String | undefined;
  readonly #asyncKey: TS.__String | undefined;
  readonly #disposers = new Map<TS.Type, Disposers | undefined>();

  constructor(checker: TS.TypeChecker, options: TypeOptions) {
    this.#checker = checker;
    this.#options = options;
    this.#syncKey = keyOf(checker, "dispose");
    this.#asyncKey = keyOf(checker, "asyncDispose");
  }

  /** The type of what an expression acquires: its own, or what it promises. */
  resourceTypeAt(node: TS.Node): TS.Type {
    const type = this.#checker.getTypeAtLocation(node);
    return this.disposersOf(type) ? type : (this.#checker.getAwaitedType(type) ?? type);
  }

  /** Missing unless all that the type allows, but for `null` and `undefined`, is disposable. */
  disposersOf(type: TS.Type): Disposers | undefined {
    if (!this.#disposers.has(type)) {
      const found = this.#partsOf(type).map((part) => ({
        sync: !!this.#member(part, this.#syncKey),
        async: !!this.#member(part, this.#asyncKey),
      }));
      const isDisposable = found.length > 0 && found.every(({ sync, async }) => sync || async);
      const disposers = {
        sync: found.every(({ sync }) => sync),
        async: found.some(({ async }) => async),
      };
      this.#disposers.set(type, isDisposable ? disposers : undefined);
    }
    return this.#disposers.get(type);
  }

  /** Whether any of the types that an expression may give or promise is disposable. */
  mayBeResource(node: TS.Node): boolean {
    return this.#partsOf(this.resourceTypeAt(node)).some((part) => this.disposersOf(part));
  }

  /** Where a type's disposers are declared. */
  disposerDeclarationsOf(type: TS.Type): TS.Declaration[] {
    return this.#partsOf(type).flatMap((part) =>
      [this.#syncKey, this.#asyncKey].flatMap((key) => this.#member(part, key)?.declarations ?? []),
    );
  }

  isChecked(type: TS.Type): boolean {
    return !!this.disposersOf(type) && this.#partsOf(type).some((part) => !this.#isIgnored(part));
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
    const ancestry = ancestryOf(type);
    if (ancestry.some(({ name }) => this.#options.ignoreTypes.includes(name))) return true;
    const isQuiet = ancestry.some(({ name, declarations = [] }) =>
      declarations.some((each) => knownApiOf(each)?.quietTypes?.includes(name)),
    );
    // A class that gives itself a disposer means it.
    return isQuiet && this.disposerDeclarationsOf(type).every(knownApiOf);
  }
}
