import ts from 'typescript';
import { descendantsOf, type Surface } from './surface.ts';

const HEADINGS: Record<keyof Surface, string> = {
  values: 'Values',
  types: 'Types',
  augmentations: 'Added to other modules',
  unnamed: 'Not exported, but part of the above',
};

const printer = ts.createPrinter(
  { removeComments: true, newLine: ts.NewLineKind.LineFeed },
  // How a function takes its argument apart is no part of its type.
  { substituteNode: (_, node) => (ts.isObjectBindingPattern(node) ? ts.factory.createIdentifier('options') : node) },
);

function print(node: ts.Node): string {
  return printer
    .printNode(ts.EmitHint.Unspecified, node, node.getSourceFile())
    .replace(/^declare (?!module)/, '')
    .replace(/^ +/gm, (indent) => indent.slice(indent.length / 2));
}

/** Sorted and without comments, so that it changes only when the API does. */
export function reportOf(entry: string, surface: Surface): string {
  const sections = Object.entries(HEADINGS).flatMap(([key, heading]) => {
    const group = surface[key as keyof Surface];
    const names = [...group.keys()].sort((a, b) => a.localeCompare(b, 'en'));
    const code = names.map((name) => group.get(name)!.map(print).join('\n')).join('\n\n');
    const index = names.map((name) => `\`${name}\``).join(', ');
    return names.length ? [`### ${heading}`, index, `\`\`\`ts\n${code}\n\`\`\``] : [];
  });
  return [`## \`${entry}\``, ...sections].join('\n\n');
}

/** The names whose declarations contain `any`. */
export function namesWithAny(surface: Surface): string[] {
  const hasAny = (statement: ts.Node) =>
    [...descendantsOf(statement)].some(({ kind }) => kind === ts.SyntaxKind.AnyKeyword);
  return Object.values({ ...surface })
    .flatMap((group) => [...group])
    .filter(([, statements]) => statements.some(hasAny))
    .map(([name]) => name);
}
