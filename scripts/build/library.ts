import { copyFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import type { UserConfig } from 'tsdown';

/**
 * The tsdown builds of a package with one entry point.
 * @param esmOnly Dependencies that Node before 20.19 cannot `require`, with the name of each one's licence file. The
 * CommonJS build carries them inside.
 * @param forCode More settings for the two builds of code, which the build of types does not get.
 */
export function library(esmOnly: Record<string, string> = {}, forCode: UserConfig = {}): UserConfig[] {
  // ES2022 keeps #private fields native; lowered to WeakMaps they are slower and defeat tree shaking.
  const shared: UserConfig = {
    entry: 'src/index.ts',
    target: 'es2022',
    fixedExtension: true,
    dts: false,
    // That plugins are slow on a busy machine is no reason to fail.
    checks: { pluginTimings: false },
  };
  return [
    // One file per module, so that a bundler drops each unused one, and the dependencies that only it imports.
    { ...shared, ...forCode, name: 'esm', format: 'esm', unbundle: true },
    { ...shared, ...forCode, format: 'cjs', ...carrying(esmOnly) },
    { ...shared, format: 'esm', dts: { emitDtsOnly: true }, onSuccess: copyTypesForRequire },
  ];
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
function copyTypesForRequire({ outDir }: { outDir: string }): Promise<void> {
  return copyFile(join(outDir, 'index.d.mts'), join(outDir, 'index.d.cts'));
}
