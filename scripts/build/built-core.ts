import { rmSync } from 'node:fs';
import { copyFile, mkdtemp } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { folderOf, run } from '../workspace.ts';

/**
 * Builds core's ES modules as they are published, into a folder that lasts as long as this process, and returns an
 * `alias` that makes a bundler take them in place of the source.
 */
export async function buildCore(): Promise<{ '@valve-fetch/core': string }> {
  const scratch = await mkdtemp(join(tmpdir(), 'valve-core-'));
  process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));
  const installed = join(scratch, 'node_modules/@valve-fetch/core');
  const tsdown = createRequire(import.meta.url).resolve('tsdown/run');
  await run(folderOf('core'), process.execPath, tsdown, '--filter', 'esm', '--out-dir', join(installed, 'dist'));
  await copyFile(join(folderOf('core'), 'package.json'), join(installed, 'package.json'));
  return { '@valve-fetch/core': join(installed, 'dist/index.mjs') };
}
