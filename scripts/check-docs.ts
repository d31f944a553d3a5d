// Type-checks each TypeScript block of the READMEs and docs/ against the source, as a module of its own.
// The example programs that tests run are checked with them.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { folderOf, PACKAGES, ROOT } from './workspace.ts';

const BLOCK = /^( *)```(ts|tsx|typescript)\b.*\n([^]*?)^\1```/gm;

const within = (folder: string): string[] => readdirSync(join(ROOT, folder)).map((name) => join(ROOT, folder, name));

/** Each block under a file name of its own, and pushed down so that its line numbers are those of the page. */
function blocksOf(page: string): [fileName: string, code: string][] {
  const text = readFileSync(page, 'utf8');
  return [...text.matchAll(BLOCK)].map(({ 2: language, 3: code, index }) => {
    const line = text.slice(0, index).split('\n').length;
    return [`${page}#${line}.${language === 'tsx' ? 'tsx' : 'ts'}`, '\n'.repeat(line) + code];
  });
}

const readmes = [ROOT, ...PACKAGES.map(folderOf)].map((folder) => join(folder, 'README.md'));
const pages = [...readmes, ...within('docs'), ...within('docs/guides')];
const blocks = new Map(pages.filter((page) => page.endsWith('.md') && existsSync(page)).flatMap(blocksOf));
if (!blocks.size) throw new Error('Found no TypeScript block to check.');

const PROGRAMS = ['packages/core/test/coming-from', 'packages/layers/test', 'apps/compat/test'];
for (const file of PROGRAMS.flatMap((folder) => within(`${folder}/programs`))) {
  blocks.set(file, readFileSync(file, 'utf8'));
}

const { config } = ts.readConfigFile(join(ROOT, 'tsconfig.json'), ts.sys.readFile);
const options: ts.CompilerOptions = {
  ...ts.parseJsonConfigFileContent(config, ts.sys, ROOT).options,
  moduleDetection: ts.ModuleDetectionKind.Force,
  noUnusedLocals: false,
  noUnusedParameters: false,
};

/** An example may import what any part of the workspace has installed, and may use the names of a git install. */
function resolveForExample(specifier: string): ts.ResolvedModuleWithFailedLookupLocations {
  const name = specifier.replace(/^valve-fetch(?=$|\/testing)/, '@valve-fetch/core').replace(/^valve-fetch\//, '@$&');
  for (const folder of [ROOT, ...within('packages'), ...within('apps'), join(ROOT, 'e2e')]) {
    const result = ts.resolveModuleName(name, join(folder, 'example.ts'), options, ts.sys);
    if (result.resolvedModule) return result;
  }
  return { resolvedModule: undefined };
}

const host = ts.createCompilerHost(options);
host.readFile = (file) => blocks.get(file) ?? ts.sys.readFile(file);
host.resolveModuleNameLiterals = (literals, file, _redirect, _options, source) =>
  literals.map((literal) => {
    if (blocks.has(file)) return resolveForExample(literal.text);
    const mode = ts.getModeForUsageLocation(source, literal, options);
    return ts.resolveModuleName(literal.text, file, options, host, undefined, undefined, mode);
  });

const program = ts.createProgram([...blocks.keys()], options, host);
const problems = [...blocks.keys()].flatMap((file) => {
  const source = program.getSourceFile(file)!;
  return [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)];
});

const report = ts.formatDiagnostics(problems, host).replace(/\.md#\d+\.tsx?/g, '.md');
console.log(report || `All ${blocks.size} TypeScript examples type-check.`);
process.exitCode = problems.length ? 1 : 0;
