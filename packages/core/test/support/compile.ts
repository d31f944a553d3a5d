import * as core from '@valve-fetch/core';
import ts from 'typescript';

const AsyncFunction = (async () => {}).constructor;

export const DECORATOR_KINDS = ['standard', 'legacy'];

/**
 * Compiles a module with TypeScript, since Vite does not lower standard decorators, and runs it with `given` in scope.
 * It may import core and `modules`. Returns its top-level variables, functions and classes.
 */
export async function compileAndRun(source, kind, given = {}, modules = {}) {
  const names = ts
    .createSourceFile('module.ts', source, ts.ScriptTarget.ES2022)
    .statements.filter((node) => !node.modifiers?.some((modifier) => modifier.kind === ts.SyntaxKind.DeclareKeyword))
    .flatMap((node) =>
      ts.isClassDeclaration(node) || ts.isFunctionDeclaration(node)
        ? [node]
        : (node.declarationList?.declarations ?? []),
    )
    .flatMap((node) => node.name.elements ?? [node])
    .map((node) => node.name.text);
  const compilerOptions = { target: 'es2022', module: 'commonjs', experimentalDecorators: kind === 'legacy' };
  const { outputText } = ts.transpileModule(source.replace(/^export /gm, ''), { compilerOptions });
  const require = (name) => ({ __esModule: true, ...{ '@valve-fetch/core': core, ...modules }[name] });
  const run = new AsyncFunction('require', 'exports', ...Object.keys(given), `${outputText}\nreturn { ${names} };`);
  return run(require, {}, ...Object.values(given));
}
