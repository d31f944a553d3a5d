import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, test } from 'vitest';

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const root = path('../../../..');
const { config } = ts.readConfigFile(`${root}/tsconfig.json`, ts.sys.readFile);

test.each([
  ['DOM types', ['ES2023', 'DOM', 'DOM.Iterable']],
  ['Node types alone', ['ES2023']],
])('the wrappers are typed as fetch under %s', { timeout: 120_000 }, (_name, lib) => {
  const { options } = ts.convertCompilerOptionsFromJson({ ...config.compilerOptions, lib, baseUrl: undefined }, root);
  const file = path('types/usage.ts');
  const program = ts.createProgram([file], {
    ...options,
    // Preact's JSX types would bring the DOM's with them.
    jsx: undefined,
    jsxImportSource: undefined,
    pathsBasePath: root,
    typeRoots: [`${root}/node_modules/@types`],
  });
  expect(program.getSourceFiles().some(({ fileName }) => fileName.endsWith('lib.dom.d.ts'))).toBe(lib.includes('DOM'));

  // The fetch sources are checked too: a name that only the DOM has would turn into `any` for Node users.
  const checked = program
    .getSourceFiles()
    .filter(({ fileName }) => fileName === file || fileName.includes('/core/src/fetch/'));
  const problems = checked.flatMap((source) => program.getSemanticDiagnostics(source));
  expect(ts.formatDiagnostics(problems, ts.createCompilerHost(options))).toBe('');
});
