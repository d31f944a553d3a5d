import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, test } from 'vitest';
import tsconfig from '../../../../tsconfig.json' with { type: 'json' };

const root = fileURLToPath(new URL('../../../../', import.meta.url));
const file = fileURLToPath(new URL('inference.ts', import.meta.url));
const { options } = ts.convertCompilerOptionsFromJson(tsconfig.compilerOptions, root);

test.each([false, true])(
  'types are inferred through every wrapper, with experimentalDecorators %s',
  (legacy) => {
    const program = ts.createProgram([file], {
      ...options,
      types: [],
      pathsBasePath: root,
      experimentalDecorators: legacy,
    });
    const source = program.getSourceFile(file);
    const problems = [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)];
    expect(ts.formatDiagnostics(problems, ts.createCompilerHost(options))).toBe('');
  },
  120_000,
);
