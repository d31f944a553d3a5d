// Finds the property names that only a package's own code can see. Any doubt about a name keeps it as it is.
import { dirname, join, resolve } from 'node:path';
import ts from 'typescript';
import { ROOT } from '../workspace.ts';

function nodesOf(root: ts.Node, enters: (node: ts.Node) => boolean = () => true): ts.Node[] {
  const nodes: ts.Node[] = [];
  const visit = (node: ts.Node): void => {
    if (!enters(node)) return;
    nodes.push(node);
    ts.forEachChild(node, visit);
  };
  visit(root);
  return nodes;
}

const textOf = (name: ts.Node | undefined): string[] =>
  name && (ts.isIdentifier(name) || ts.isStringLiteralLike(name)) ? [name.text] : [];

const memberName = (node: ts.Node): string[] =>
  ts.isClassElement(node) || ts.isTypeElement(node) || ts.isObjectLiteralElement(node) ? textOf(node.name) : [];

/** False for code that has no bearing on its declaration's type. */
function shapesType(node: ts.Node): boolean {
  const owner = node.parent as ts.Node & { type?: ts.Node; body?: ts.Node; initializer?: ts.Node };
  if (node === owner.body) return !owner.type && !ts.isConstructorDeclaration(owner);
  return node !== owner.initializer || !owner.type;
}

/** A type that other code meets: one laid over `globalThis`, or found under a symbol. Other versions share these. */
function sharedType(node: ts.Node): ts.Node[] {
  if (ts.isAsExpression(node) && node.expression.getText() === 'globalThis') return [node.type];
  return ts.isPropertySignature(node) && ts.isComputedPropertyName(node.name) && node.type ? [node.type] : [];
}

/** Every name in these declarations, and in all of the package's declarations that they lead to. */
function namesReachedFrom(roots: ts.Node[], checker: ts.TypeChecker, isOurs: (node: ts.Node) => boolean): string[] {
  const reached = new Set(roots);
  const names: string[] = [];
  // The set grows while it is walked.
  for (const root of reached) {
    for (const node of nodesOf(root, shapesType).filter(ts.isIdentifier)) {
      names.push(node.text);
      const symbol = checker.getSymbolAtLocation(node);
      const original = symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
      for (const declaration of original?.declarations?.filter(isOurs) ?? []) reached.add(declaration);
    }
  }
  return names;
}

/** The property that a node reads or writes by name, and the type that it looks in. */
function accessOf(node: ts.Node, checker: ts.TypeChecker): { name: string; owner: ts.Type }[] {
  const found = (name: ts.Node, owner: ts.Node) =>
    textOf(name).map((text) => ({ name: text, owner: checker.getNonNullableType(checker.getTypeAtLocation(owner)) }));
  if (ts.isPropertyAccessExpression(node)) return found(node.name, node.expression);
  const isDestructured = ts.isBindingElement(node) && ts.isObjectBindingPattern(node.parent) && !node.dotDotDotToken;
  return isDestructured ? found(node.propertyName ?? node.name, node.parent) : [];
}

/** Names that this node spells as a string, looks up by a computed key, or claims for an object from elsewhere. */
function namesPinnedBy(node: ts.Node, checker: ts.TypeChecker): string[] {
  if (ts.isStringLiteralLike(node)) return ts.isLiteralTypeNode(node.parent) ? [] : [node.text];
  if (ts.isAsExpression(node)) return nodesOf(node.type).flatMap(memberName);
  if (!ts.isElementAccessExpression(node)) return [];
  return checker.getPropertiesOfType(checker.getTypeAtLocation(node.expression)).map(({ name }) => name);
}

/** The name that a node gives a value to. A name that is only ever read belongs to someone else's object. */
function nameDefinedBy(node: ts.Node): string[] {
  const isAssigned = ts.isBinaryExpression(node) && /^(\?\?|\|\|)?=$/.test(node.operatorToken.getText());
  if (isAssigned && ts.isPropertyAccessExpression(node.left)) return textOf(node.left.name);
  return ts.isTypeElement(node) && !ts.isClassLike(node.parent) ? [] : memberName(node);
}

export interface Names {
  /** Safe to rename, the most used first. */
  internal: string[];
  /** Every property name in the package, which a new name must not be. */
  taken: Set<string>;
}

export function propertyNamesOf(entry: string): Names {
  const { config } = ts.readConfigFile(join(ROOT, 'tsconfig.json'), ts.sys.readFile);
  const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, ROOT);
  const program = ts.createProgram([resolve(entry)], { ...options, typeRoots: [join(ROOT, 'node_modules/@types')] });
  const checker = program.getTypeChecker();
  const index = program.getSourceFile(resolve(entry))!;
  const isOurs = (node: ts.Node): boolean => node.getSourceFile().fileName.startsWith(`${dirname(index.fileName)}/`);
  const files = program.getSourceFiles();
  const ours = files.filter(isOurs).flatMap((file) => nodesOf(file));
  const platform = files.filter((file) => !isOurs(file)).flatMap((file) => nodesOf(file));

  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(index)!);
  const roots = [...exported.flatMap((symbol) => symbol.declarations ?? []), ...ours.flatMap(sharedType)];
  const accesses = ours.flatMap((node) => accessOf(node, checker));
  const untyped = accesses.filter(({ name, owner }) => !checker.getApparentType(owner).getProperty(name));
  const kept = new Set([
    ...namesReachedFrom(roots, checker, isOurs),
    ...platform.flatMap(memberName),
    ...ours.flatMap((node) => namesPinnedBy(node, checker)),
    ...untyped.map(({ name }) => name),
  ]);

  const defined = new Set(ours.flatMap(nameDefinedBy));
  const uses = new Map<string, number>();
  for (const { name } of accesses) uses.set(name, (uses.get(name) ?? 0) + 1);
  const internal = [...uses.keys()].filter((name) => defined.has(name) && !kept.has(name));
  return {
    internal: internal.sort((one, other) => uses.get(other)! - uses.get(one)!),
    taken: new Set([...uses.keys(), ...ours.flatMap(memberName)]),
  };
}
