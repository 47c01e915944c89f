import { requireHostTool } from "../../../scripts/lib/hosts.js";

const ts = requireHostTool("typescript-5.9");
const FORMAT =
  ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope;

/**
 * Each entry's exports, then every declaration in `folder` that those lead to. It has a line for
 * each signature and member, inherited ones too, so it is the same for a class as for an interface
 * with a constructor, and for a function as for a constant.
 */
export function describeApi(entries, folder) {
  const program = ts.createProgram(
    entries.map(({ types }) => types),
    { module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2022, strict: true, types: [] },
  );
  const checker = program.getTypeChecker();
  const printer = ts.createPrinter({ removeComments: true });
  const print = (node) =>
    printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()).replace(/\s+/g, " ");
  const resolve = (symbol) =>
    symbol?.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const isOurs = (node) =>
    node.getSourceFile().fileName.startsWith(folder) && ts.isSourceFile(node.parent ?? node);

  const lines = new Set();
  const seen = new Set();
  const follow = (node) =>
    ts.isIdentifier(node)
      ? describeType(checker.getSymbolAtLocation(node))
      : ts.forEachChild(node, follow);

  function describeSignatures(label, type) {
    const constructors = type.getConstructSignatures().map((each) => ["new ", each]);
    const all = [...type.getCallSignatures().map((each) => ["", each]), ...constructors];
    for (const [prefix, signature] of all) {
      lines.add(`${label}: ${prefix}${checker.signatureToString(signature, undefined, FORMAT)}`);
      if (signature.declaration) follow(signature.declaration);
    }
    return all.length > 0;
  }

  function describeMember(owner, member) {
    const [declaration] = member.declarations;
    const isReadonly =
      ts.isGetAccessor(declaration) ||
      ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Readonly;
    const name = checker.symbolToString(member).replace(/^\[(?!Symbol)/, "[Symbol.");
    const label = `${owner}.${name}${member.flags & ts.SymbolFlags.Optional ? "?" : ""}`;
    const type = checker.getTypeOfSymbol(member);
    if (describeSignatures(label, type)) return;
    lines.add(
      `${label}: ${isReadonly ? "readonly " : ""}${checker.typeToString(type, undefined, FORMAT)}`,
    );
    follow(declaration);
  }

  function describeType(given) {
    const symbol = resolve(given);
    const declarations = symbol?.declarations?.filter(isOurs) ?? [];
    if (!declarations.length || seen.has(symbol)) return;
    seen.add(symbol);
    if (symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface)) {
      const type = checker.getDeclaredTypeOfSymbol(symbol);
      const { typeParameters } = declarations[0];
      if (typeParameters) lines.add(`${symbol.name}<${typeParameters.map(print).join(", ")}>`);
      describeSignatures(symbol.name, type);
      for (const member of type.getProperties()) {
        if (
          member.declarations[0].getSourceFile().fileName.startsWith(folder) ||
          member.name.startsWith("__@")
        ) {
          describeMember(symbol.name, member);
        }
      }
    }
    for (const alias of declarations.filter(ts.isTypeAliasDeclaration)) {
      lines.add(print(alias).replace(/^(export )?(declare )?/, ""));
      follow(alias);
    }
  }

  const sections = entries.map(({ name, types }) => {
    const module = checker.getSymbolAtLocation(program.getSourceFile(types));
    const exported = checker.getExportsOfModule(module).map((symbol) => {
      describeType(symbol);
      // A class that is exported as a type gives no constructor.
      const isValue =
        resolve(symbol).flags & ts.SymbolFlags.Value &&
        !symbol.declarations.some(ts.isTypeOnlyImportOrExportDeclaration);
      const type = isValue && checker.getTypeOfSymbol(resolve(symbol));
      const label = symbol.name === "default" ? `${name} default` : symbol.name;
      if (type && !describeSignatures(label, type)) {
        lines.add(`${label}: ${checker.typeToString(type, undefined, FORMAT)}`);
      }
      return `  ${isValue ? "value" : "type"} ${symbol.name}`;
    });
    return [name, ...exported.sort()].join("\n");
  });
  return `${[...sections, [...lines].sort().join("\n")].join("\n\n")}\n`;
}
