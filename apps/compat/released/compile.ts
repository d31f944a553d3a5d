import { join } from 'node:path';
import ts from 'typescript';
import { ROOT } from '../../../scripts/workspace.ts';
import { RELEASED_ENTRIES, type ReleasedEntry } from './reports.ts';

const CORE = '@valve-fetch/core';

const { config } = ts.readConfigFile(join(ROOT, 'tsconfig.json'), ts.sys.readFile);
const { options } = ts.parseJsonConfigFileContent(config, ts.sys, ROOT);

/** Where an entry point's source is today. */
export const currentFileOf = (name: string): string => join(ROOT, options.paths![name]![0]!);

/** Where the compiler is told that its released declarations are. No such file is on disk. */
export const releasedFileOf = (name: string): string => join(ROOT, `${name.replaceAll('/', '-')}.d.ts`);

/** A report leaves out imports and exports, and means the released core wherever it names core. */
function moduleOf({ name, values, types, declarations }: ReleasedEntry): string {
  const core = RELEASED_ENTRIES.find((entry) => entry.name === CORE)!;
  const imports = name === CORE ? '' : `import type { ${core.types} } from '${CORE}';`;
  const code = `${imports}${declarations}export { ${[...values, ...types]} };`;
  return code.replaceAll(`'${CORE}'`, JSON.stringify(releasedFileOf(CORE).replace(/\.d\.ts$/, '')));
}

/** Compiles these files together with each entry point, as it is today and as it was released. */
export function compile(files: string[]): ts.Program {
  const released = new Map(RELEASED_ENTRIES.map((entry) => [releasedFileOf(entry.name), moduleOf(entry)]));
  const host = ts.createCompilerHost(options);
  host.readFile = (file) => released.get(file) ?? ts.sys.readFile(file);
  host.fileExists = (file) => released.has(file) || ts.sys.fileExists(file);
  const current = RELEASED_ENTRIES.map(({ name }) => currentFileOf(name));
  return ts.createProgram([...files, ...current, ...released.keys()], options, host);
}

export function typeErrorsIn(program: ts.Program, file: string): string {
  return ts.formatDiagnostics(
    ts.getPreEmitDiagnostics(program, program.getSourceFile(file)),
    ts.createCompilerHost({}),
  );
}
