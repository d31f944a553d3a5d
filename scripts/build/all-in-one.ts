// npm installs the root of a git repository, so the root is a package too: `valve-fetch`, which holds all five.
import { cp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { folderOf, PACKAGES, ROOT } from '../workspace.ts';

/** Turns `'@valve-fetch/core'` into `'valve-fetch'` and `'@valve-fetch/layers'` into `'valve-fetch/layers'`. */
export function withRootNames(code: string): string {
  return code.replace(
    /\b((?:from|import|require|declare module)[ (]["'])@valve-fetch(?:\/core)?/g,
    (_, opening) => `${opening}valve-fetch`,
  );
}

/** Copies each package's build into the root's `dist`. They reach core by the root package's own name. */
export async function assembleRoot(): Promise<void> {
  const dist = join(ROOT, 'dist');
  await rm(dist, { recursive: true, force: true });
  for (const name of PACKAGES) await cp(join(folderOf(name), 'dist'), join(dist, name), { recursive: true });
  for (const file of await readdir(dist, { recursive: true })) {
    if (!/\.[cm][jt]s$/.test(file)) continue;
    const path = join(dist, file);
    await writeFile(path, withRootNames(await readFile(path, 'utf8')));
  }
}
