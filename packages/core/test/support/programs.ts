import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { compileAndRun } from './compile.ts';

/**
 * Returns `program(names, check, about?)`, which adds a test of those files in `folder`. `check` is given one function
 * for each, which runs it with values for what it declares and returns its variables. Each file must have a test.
 */
export function readPrograms(folder, modules) {
  const tested = new Set();

  test('every program has a test', () => expect(tested).toEqual(new Set(readdirSync(folder))));

  return (names, check, about) => {
    const files = [names].flat().map((name) => `${name}.ts`);
    const runnerOf = (file) => (given) =>
      compileAndRun(readFileSync(new URL(file, folder), 'utf8'), 'standard', given, modules);
    for (const file of files) tested.add(file);
    test([...files, about].filter(Boolean).join(': '), () => check(...files.map(runnerOf)));
  };
}
