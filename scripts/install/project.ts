import { cp, mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { manifestOf, ROOT, run } from '../workspace.ts';
import { RUNNER_PACKAGES } from './test-runners.ts';

const FILES = {
  'job.mts': 'job.ts',
  'job.cts': 'job.ts',
  'page.ts': 'page.ts',
  'index.html': 'index.html',
  'vite.config.ts': 'vite.config.ts',
};

/** A user's project: the files of `project/`, with `specs` installed by npm. */
export async function createProject(folder: string, specs: string[], rename = (code: string) => code): Promise<void> {
  await mkdir(folder);
  for (const [name, source] of Object.entries(FILES)) {
    const code = await readFile(new URL(`project/${source}`, import.meta.url), 'utf8');
    await writeFile(join(folder, name), rename(code));
  }
  await writeFile(join(folder, 'package.json'), JSON.stringify({ private: true, type: 'module' }));

  const { devDependencies, peerDependencies } = manifestOf(ROOT);
  const versions = { ...devDependencies, ...peerDependencies };
  const tools = ['typescript', '@types/node', 'vite', '@opentelemetry/api'].map((name) => `${name}@${versions[name]}`);
  await run(folder, 'npm', 'install', '--no-audit', '--no-fund', ...specs, ...tools, ...RUNNER_PACKAGES);
}

/** A repository whose one commit is the working tree, so that changes are checked before they are committed. */
export async function createRepository(folder: string): Promise<void> {
  const list = async (...flags: string[]) => (await run(ROOT, 'git', 'ls-files', '-z', ...flags)).split('\0');
  const deleted = await list('--deleted');
  for (const file of await list('--cached', '--others', '--exclude-standard')) {
    if (file && !deleted.includes(file)) await cp(join(ROOT, file), join(folder, file));
  }
  const settings = ['user.name=test', 'user.email=test@example.com'].flatMap((setting) => ['-c', setting]);
  await run(folder, 'git', 'init');
  await run(folder, 'git', 'add', '.');
  await run(folder, 'git', ...settings, 'commit', '--message', 'The working tree');
}
