import { join } from 'node:path';
import { folderOf, PACKAGES, run } from '../workspace.ts';

/** Packs the built packages. pnpm does it, since it turns `workspace:` into a version and adds the root's LICENSE. */
export function pack(destination: string): Promise<string[]> {
  return Promise.all(
    PACKAGES.map(async (name) => {
      const tarball = join(destination, `valve-fetch-${name}.tgz`);
      await run(folderOf(name), 'pnpm', 'pack', '--out', tarball);
      return tarball;
    }),
  );
}
