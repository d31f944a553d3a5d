import { transform } from 'esbuild';
import type { Rolldown } from 'tsdown';
import { propertyNamesOf } from './internal-names.ts';

/** The letters that are commonest in code come first, since they compress best. */
const LETTERS = [...'etnirsoalcudhpfmgSvybwkxEAOTRCIMNPLDFUBHWqjzGVKJQXYZ'];

function shortNamesFor(entry: string): Record<string, string> {
  const { internal, taken } = propertyNamesOf(entry);
  const pairs = LETTERS.flatMap((second) => LETTERS.map((first) => first + second));
  const free = [...LETTERS, ...pairs].filter((name) => !taken.has(name));
  return Object.fromEntries(internal.map((name, rank) => [name, free[rank]!]));
}

/** Shortens internal property names, alike in every file. An app's minifier cannot know that this is safe. */
export function mangleInternalNames(entry: string): Rolldown.Plugin {
  const mangleCache = shortNamesFor(entry);
  const mangleProps = new RegExp(`^(${Object.keys(mangleCache).join('|')})$`);
  return {
    name: 'mangle-internal-names',
    renderChunk: async (code) => (await transform(code, { mangleProps, mangleCache })).code,
  };
}
