import ts from 'typescript';

/**
 * What one module offered and another does not: exports, and at any depth their fields, methods, parameters and string
 * values. It compares types and not their text, so declarations may be split, merged or moved.
 */
export function missingFrom(program: ts.Program, currentFile: string, releasedFile: string): string[] {
  const checker = program.getTypeChecker();
  const results = new Map<ts.Type, Map<ts.Type, string[]>>();

  const under = (path: string, missing: string[]): string[] => missing.map((rest) => path + rest);
  const membersOf = (type: ts.Type): ts.Type[] => (type.isUnion() ? type.types : [type]);
  const isObject = (type: ts.Type): boolean => !!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection));
  const isBuiltIn = (symbol: ts.Symbol | undefined): boolean =>
    !!symbol?.declarations?.some((node) => node.getSourceFile().fileName.includes('/node_modules/'));
  const isReference = (type: ts.Type): type is ts.TypeReference =>
    !!((type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference);
  const argumentsOf = (type: ts.Type): readonly ts.Type[] => (isReference(type) ? checker.getTypeArguments(type) : []);

  /** Of several union members or overloads, the one that lacks least is taken for the successor. */
  const leastOf = (candidates: string[][]): string[] => candidates.sort((a, b) => a.length - b.length)[0] ?? [''];

  function compare(before: ts.Type, now: ts.Type): string[] {
    const known = results.get(before) ?? new Map<ts.Type, string[]>();
    results.set(before, known);
    if (!known.has(now)) {
      // A type may contain itself.
      known.set(now, []);
      known.set(
        now,
        membersOf(before).flatMap((member) => compareMember(member, now)),
      );
    }
    return known.get(now)!;
  }

  function compareMember(before: ts.Type, now: ts.Type): string[] {
    if (before.isStringLiteral()) return checker.isTypeAssignableTo(before, now) ? [] : [` = '${before.value}'`];
    if (!isObject(before)) return [];
    return leastOf(
      membersOf(now)
        .filter(isObject)
        .map((candidate) => compareObject(before, candidate)),
    );
  }

  function compareObject(before: ts.Type, now: ts.Type): string[] {
    // In a promise or an array, only what it holds is ours.
    if (isReference(before) && (isBuiltIn(before.symbol) || checker.isTupleType(before))) {
      return argumentsOf(before).flatMap((held, at) =>
        under('<>', compare(held, argumentsOf(now)[at] ?? checker.getNeverType())),
      );
    }
    const fields = before.getProperties().filter((field) => !isBuiltIn(field) && !/^(#|__@)/.test(field.name));
    return [
      ...fields.flatMap((field) => under(`.${field.name}`, compareValue(field, now.getProperty(field.name)))),
      ...compareOverloads(before.getCallSignatures(), now.getCallSignatures()),
      ...compareOverloads(before.getConstructSignatures(), now.getConstructSignatures()),
    ];
  }

  function compareOverloads(before: readonly ts.Signature[], now: readonly ts.Signature[]): string[] {
    const compareSignature = (old: ts.Signature, candidate: ts.Signature): string[] => [
      ...old.parameters.flatMap((parameter, at) =>
        under(`(${parameter.name})`, compareValue(parameter, candidate.parameters[at])),
      ),
      ...under('()', compare(old.getReturnType(), candidate.getReturnType())),
    ];
    return before.flatMap((old) => leastOf(now.map((candidate) => compareSignature(old, candidate))));
  }

  function compareValue(before: ts.Symbol, now: ts.Symbol | undefined): string[] {
    return now ? compare(checker.getTypeOfSymbol(before), checker.getTypeOfSymbol(now)) : [''];
  }

  function exportsOf(file: string): Map<string, ts.Symbol> {
    const symbols = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)!)!);
    const original = (symbol: ts.Symbol) =>
      symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    return new Map(symbols.map((symbol) => [symbol.name, original(symbol)]));
  }

  const current = exportsOf(currentFile);
  const paths = [...exportsOf(releasedFile)].flatMap(([name, before]) => {
    const now = current.get(name);
    if (!now || before.flags & ts.SymbolFlags.Value) return under(name, compareValue(before, now));
    return under(name, compare(checker.getDeclaredTypeOfSymbol(before), checker.getDeclaredTypeOfSymbol(now)));
  });
  return shortestToEach(paths);
}

/** One loss can be reached in hundreds of ways. */
function shortestToEach(paths: string[]): string[] {
  const longestFirst = paths.toSorted((a, b) => b.length - a.length);
  return [...new Map(longestFirst.map((path) => [/\w+\W*$/.exec(path)![0], path])).values()].sort();
}
