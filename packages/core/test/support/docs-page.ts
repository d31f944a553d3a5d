import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { compileAndRun } from './compile.ts';

/**
 * Reads a page under docs/, and returns `recipe(heading, check, about?)`, which adds a test of the blocks under that
 * heading. `check` is given one function for each block, which runs it with values for what it declares and returns its
 * variables. The blocks may import core and `modules`. Each must have a test; with `from`, each from that heading on.
 */
export function readPage(name, { modules, from = '' } = {}) {
  const text = readFileSync(new URL(`../../../../docs/${name}`, import.meta.url), 'utf8');
  const sections = text
    .slice(text.indexOf(`# ${from}`))
    .split(/^#+ /m)
    .map((section) => [
      section.split('\n', 1)[0],
      Array.from(section.matchAll(/^```ts\n(.*?)^```/gms), (match) => match[1]),
    ]);
  const blocksUnder = new Map(sections.filter(([, blocks]) => blocks.length));
  const tested = new Set();

  test(`every recipe of ${name} has a test`, () => expect(tested).toEqual(new Set(blocksUnder.keys())));

  return (heading, check, about) => {
    tested.add(heading);
    test([name, heading, about].filter(Boolean).join(': '), async () => {
      const blocks = blocksUnder.get(heading);
      const ran = new Set();
      const runnerOf = (block) => (given) => {
        ran.add(block);
        return compileAndRun(block, 'standard', given, modules);
      };
      await check(...blocks.map(runnerOf));
      expect(ran.size).toBe(blocks.length);
    });
  };
}
