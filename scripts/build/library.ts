import { copyFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import type { UserConfig } from 'tsdown';

const COMMON: UserConfig = {
  // ES2022 keeps #private fields native; lowered to WeakMaps they are slower and defeat tree shaking.
  target: 'es2022',
  fixedExtension: true,
  dts: false,
  // That plugins are slow on a busy machine is no reason to fail.
  checks: { pluginTimings: false },
};

/**
 * The tsdown builds of a package with one entry point.
 * @param esmOnly Dependencies that Node before 20.19 cannot `require`, with the name of each one's licence file. The
 * CommonJS build carries them inside.
 * @param forCode More settings for the two builds of code, which the build of types does not get.
 */
export function library(esmOnly: Record<string, string> = {}, forCode: UserConfig = {}): UserConfig[] {
  const shared: UserConfig = { ...COMMON, entry: 'src/index.ts' };
  return [
    // One file per module, so that a bundler drops each unused one, and the dependencies that only it imports.
    { ...shared, ...forCode, name: 'esm', format: 'esm', unbundle: true },
    { ...shared, ...forCode, format: 'cjs', ...carrying(esmOnly) },
    typesOf('index'),
  ];
}

/** The builds of a further entry point, `src/<name>.ts`, which carries its own copy of what it imports. */
export function standalone(name: string): UserConfig[] {
  return [{ ...COMMON, entry: `src/${name}.ts`, format: ['esm', 'cjs'] }, typesOf(name)];
}

/**
 * Bundles these dependencies, and puts their licences beside the result. Those are not named LICENSE, or pnpm would
 * leave ours out of the tarball.
 */
export function carrying(licences: Record<string, string>): UserConfig {
  const names = Object.keys(licences).map((name) => new RegExp(`^${name}(/|$)`));
  return {
    deps: { alwaysBundle: names, onlyBundle: names },
    copy: Object.entries(licences).map(([name, file]) => ({
      from: join(folderOfDependency(name), file),
      rename: `${name}.NOTICE`,
    })),
  };
}

/** Beside the package under pnpm, and at the root when npm builds a git install. */
function folderOfDependency(name: string): string {
  return dirname(createRequire(resolve('package.json')).resolve(`${name}/package.json`));
}

/** With no default export, the declarations of the two formats are the same text. */
function typesOf(name: string): UserConfig {
  return {
    ...COMMON,
    entry: `src/${name}.ts`,
    format: 'esm',
    dts: { emitDtsOnly: true },
    onSuccess: ({ outDir }) => copyFile(join(outDir, `${name}.d.mts`), join(outDir, `${name}.d.cts`)),
  };
}
