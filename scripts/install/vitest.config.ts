// Core's tests, run on its build: a name that the build should not have shortened fails here.
import { join } from 'node:path';
import { defineConfig } from 'vitest/config';
import { sourceAliases } from '../../aliases.config.ts';
import base from '../../vitest.config.ts';
import { folderOf, ROOT } from '../workspace.ts';

const built = {
  find: /^@valve-fetch\/core$|^[./]+src\/index\.ts$/,
  replacement: join(folderOf('core'), 'dist/index.mjs'),
};

export default defineConfig({
  ...base,
  root: ROOT,
  resolve: { alias: [built, ...sourceAliases] },
  test: {
    ...base.test,
    include: ['packages/core/test/**/*.test.ts'],
    // These read the source themselves.
    exclude: ['**/{size,types,mechanisms,process,many-origins}.test.ts'],
  },
});
