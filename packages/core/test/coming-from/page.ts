import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { compileAndRun } from '../decorators/compile.ts';

/**
 * Reads a page under docs/, and returns `recipe(heading, check)`, which adds a test of the blocks under that heading.
 * `check` is given one function for each block, which runs it with values for what it declares and returns its variables.
 */
export function readPage(name) {
  const text = readFileSync(new URL(`../../../../docs/${name}`, import.meta.url), 'utf8');
  const sections = text
    .split(/^#+ /m)
    .map((section) => [
      section.split('\n', 1)[0],
      Array.from(section.matchAll(/^```ts\n(.*?)^```/gms), (match) => match[1]),
    ]);
  const blocksUnder = new Map(sections.filter(([, blocks]) => blocks.length));
  const tested = [];

  test(`every block of ${name} has a test`, () => expect(tested).toEqual([...blocksUnder.keys()]));

  return (heading, check) => {
    tested.push(heading);
    test(`${name}: ${heading}`, async () => {
      const blocks = blocksUnder.get(heading);
      const ran = new Set();
      const runnerOf = (block) => (given) => {
        ran.add(block);
        return compileAndRun(block, 'standard', given);
      };
      await check(...blocks.map(runnerOf));
      expect(ran.size).toBe(blocks.length);
    });
  };
}
