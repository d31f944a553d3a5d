import { dirname } from 'node:path';
import ts from 'typescript';

/** The declarations that users can reach through one entry point, by name. */
export interface Surface {
  values: Map<string, ts.Node[]>;
  types: Map<string, ts.Node[]>;
  /** Not exported, but part of an exported declaration. */
  unnamed: Map<string, ts.Node[]>;
  /** `declare module` blocks, by module. */
  augmentations: Map<string, ts.Node[]>;
}

export function* descendantsOf(node: ts.Node): Generator<ts.Node> {
  yield node;
  for (const child of node.getChildren()) if (!ts.isJSDoc(child)) yield* descendantsOf(child);
}

/** Reads a built declaration file, in which the compiler has written out every inferred type. */
export function surfaceOf(file: string): Surface {
  const program = ts.createProgram([file], { module: ts.ModuleKind.NodeNext, noLib: true, types: [] });
  const checker = program.getTypeChecker();
  const source = program.getSourceFile(file)!;
  const surface: Surface = { values: new Map(), types: new Map(), unnamed: new Map(), augmentations: new Map() };

  const original = (symbol: ts.Symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const statementsOf = (symbol: ts.Symbol): ts.Node[] =>
    (symbol.declarations ?? [])
      .map((node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node))
      .filter(({ parent }) => parent && ts.isSourceFile(parent) && dirname(parent.fileName) === dirname(file));

  const reached = new Set<ts.Node>();
  const add = (group: Map<string, ts.Node[]>, name: string, statements: ts.Node[]): void => {
    group.set(name, [...(group.get(name) ?? []), ...statements]);
    for (const statement of statements) reached.add(statement);
  };

  for (const exported of checker.getExportsOfModule(checker.getSymbolAtLocation(source)!)) {
    const symbol = original(exported);
    add(symbol.flags & ts.SymbolFlags.Value ? surface.values : surface.types, exported.name, statementsOf(symbol));
  }
  for (const block of source.statements.filter(ts.isModuleDeclaration)) {
    if (ts.isStringLiteral(block.name)) add(surface.augmentations, block.name.text, [block]);
  }
  // The set grows while it is walked.
  for (const statement of reached) {
    for (const node of descendantsOf(statement)) {
      const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
      const unseen = symbol ? statementsOf(original(symbol)).filter((other) => !reached.has(other)) : [];
      if (unseen.length) add(surface.unnamed, node.getText(), unseen);
    }
  }
  return surface;
}
