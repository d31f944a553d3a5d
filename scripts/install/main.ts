// Installs the library as users do, into projects outside the checkout, and uses it there. It needs the registry.
import assert from 'node:assert/strict';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type TestContext, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { withRootNames } from '../build/all-in-one.ts';
import { pack } from '../build/pack.ts';
import { folderOf, manifestOf, PACKAGES, ROOT, run } from '../workspace.ts';
import { createProject, createRepository } from './project.ts';
import { checkSizes } from './sizes.ts';
import { checkTestRunners } from './test-runners.ts';
import { checkDevelopment, checkProduction } from './vite-app.ts';

const scratch = mkdtempSync(join(tmpdir(), 'valve-install-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

// What pnpm tells its scripts is not part of a user's shell, and npm would take it for its own settings.
for (const name of ['npm_config_user_agent', 'npm_config_verify_deps_before_run', 'NODE_PATH']) {
  delete process.env[name];
}

/** Makes this Node as old as 20.18, which cannot `require` an ES module. */
const NO_REQUIRE_OF_ESM = ['--no-experimental-require-module'].filter((flag) =>
  process.allowedNodeEnvironmentFlags.has(flag),
);

async function lint(tarball: string): Promise<void> {
  await run(ROOT, 'publint', '--strict', tarball);
  // The script for a <script> tag is not a module, and has no types.
  await run(ROOT, 'attw', tarball, '--exclude-entrypoints', 'valve-devtools.js', 'devtools/valve-devtools.js');
}

async function use(t: TestContext, project: string, rename = (code: string) => code): Promise<void> {
  const node = (...args: string[]) => run(project, process.execPath, ...args);
  const tsc = (flags: string) => node('node_modules/typescript/bin/tsc', ...`--strict ${flags}`.split(' '));

  await t.test('has types for Node, without the DOM', async () => {
    await tsc('--module node16 --target es2022 --lib es2022 --types node job.mts job.cts');
  });
  await t.test('has types for a bundler, without Node', async () => {
    await tsc('--module preserve --target es2022 --noEmit page.ts');
  });
  await t.test('runs by import', async () => assert.equal(await node('job.mjs'), 'done\n'));
  await t.test('runs by require', async () => assert.equal(await node(...NO_REQUIRE_OF_ESM, 'job.cjs'), 'done\n'));
  await t.test('shows the overlay under Vite', () => checkDevelopment(project));
  await t.test('leaves the overlay out of a production build', () => checkProduction(project));
  await t.test('is no larger than the source', async (t) => {
    for (const figure of await checkSizes(project, rename)) t.diagnostic(figure);
  });
  await t.test('works in the tests of an app', (t) => checkTestRunners(t, project, rename));
}

test('the root package asks for what the five packages do', () => {
  const root = manifestOf(ROOT);
  const manifests = PACKAGES.map((name) => manifestOf(folderOf(name)));
  for (const field of ['dependencies', 'peerDependencies'] as const) {
    const wanted = manifests.flatMap((manifest) => Object.entries(manifest[field] ?? {}));
    assert.deepEqual(root[field], Object.fromEntries(wanted.filter(([name]) => !name.startsWith('@valve-fetch/'))));
  }
});

test('the build of core passes the tests of its source', async () => {
  await run(ROOT, 'vitest', 'run', '--config', 'scripts/install/vitest.config.ts');
});

test('installed from tarballs', async (t) => {
  const project = join(scratch, 'from-tarballs');
  const tarballs = await pack(scratch);
  await createProject(project, tarballs);

  await t.test('has a licence and a README in each package', () => {
    for (const name of PACKAGES) {
      const files = readdirSync(join(project, 'node_modules/@valve-fetch', name));
      assert.deepEqual(files.sort(), ['LICENSE', 'README.md', 'dist', 'package.json'], `${name} has ${files}`);
    }
  });
  await t.test('passes publint and attw', async () => {
    for (const tarball of tarballs) await lint(tarball);
  });
  await use(t, project);
});

test('installed from a git URL', async (t) => {
  const project = join(scratch, 'from-git');
  const repository = join(scratch, 'repository');
  await createRepository(repository);
  await createProject(project, [`git+${pathToFileURL(repository)}`], withRootNames);

  await t.test('passes publint and attw', async () => {
    const tarball = join(scratch, 'valve-fetch.tgz');
    await run(join(project, 'node_modules'), 'tar', '-czf', tarball, 'valve-fetch');
    await lint(tarball);
  });
  await use(t, project, withRootNames);
});
