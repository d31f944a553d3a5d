import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import { folderOf, manifestOf } from '../../../../scripts/workspace.ts';
import { compile, currentFileOf, releasedFileOf, typeErrorsIn } from '../../released/compile.ts';
import { missingFrom } from '../../released/missing.ts';
import { RELEASED_ENTRIES } from '../../released/reports.ts';

const folder = fileURLToPath(new URL('../../released/programs/', import.meta.url));
const programs = readdirSync(folder).filter((file) => file.endsWith('.ts'));

let compiled;
beforeAll(() => void (compiled = compile(programs.map((file) => folder + file))), 120_000);

test.each(programs)('the released program %s type-checks', (file) => {
  expect(typeErrorsIn(compiled, folder + file)).toBe('');
});

describe.each(RELEASED_ENTRIES)('$name', ({ name, values }) => {
  test('has every name, option and field that was released', () => {
    expect(missingFrom(compiled, currentFileOf(name), releasedFileOf(name))).toEqual([]);
  });

  test('is still an entry point, and has its values at run time', async () => {
    const [, pack, ...path] = name.split('/');
    expect(Object.keys(manifestOf(folderOf(pack)).exports)).toContain(['.', ...path].join('/'));
    expect(values).not.toEqual([]);
    expect(Object.keys(await import(currentFileOf(name)))).toEqual(expect.arrayContaining(values));
  });
});
