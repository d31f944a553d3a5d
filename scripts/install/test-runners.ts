// Runs the set-up and the examples of docs/testing.md, and the suite in `runners/`, under the real test runners.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { TestContext } from 'node:test';
import { promisify } from 'node:util';
import { manifestOf, ROOT } from '../workspace.ts';

export const RUNNER_PACKAGES: string[] = [
  'jest@30.5.2',
  'jest-environment-jsdom@30.5.2',
  `vitest@${manifestOf(ROOT).devDependencies!.vitest}`,
];

/** Node's arguments, which the test files follow. A file says in its name which runner it is for. */
const RUNNERS = {
  jest: 'node_modules/jest/bin/jest.js --runInBand --no-cache --no-watchman --testTimeout=60000',
  vitest: 'node_modules/vitest/vitest.mjs run --testTimeout=60000',
  node: '--import ./valves.setup.mjs --test',
};

const TIMEOUT_MS = 180_000;

/** Each JavaScript block of the page begins with a comment that names its file. */
async function filesOfGuide(): Promise<[name: string, code: string][]> {
  const page = await readFile(join(ROOT, 'docs/testing.md'), 'utf8');
  return Array.from(page.matchAll(/^```js\n\/\/ (.+)\n([^]*?)^```/gm), ([, name, code]) => [name!, code!]);
}

async function filesOfSuite(): Promise<[name: string, code: string][]> {
  const folder = join(ROOT, 'scripts/install/runners');
  return Promise.all((await readdir(folder)).map(async (name) => [name, await readFile(join(folder, name), 'utf8')]));
}

export async function checkTestRunners(
  t: TestContext,
  project: string,
  rename: (code: string) => string,
): Promise<void> {
  const files = [...(await filesOfGuide()), ...(await filesOfSuite())];
  for (const [name, code] of files) await writeFile(join(project, name), rename(code));
  // The checks under Vite leave a NODE_ENV behind, and a node:test that finds its context set runs nothing.
  const { NODE_ENV: _mode, NODE_TEST_CONTEXT: _context, ...env } = process.env;

  for (const [runner, command] of Object.entries(RUNNERS)) {
    await t.test(`passes under ${runner}`, async () => {
      const tests = files.map(([name]) => name).filter((name) => name.includes(`.${runner}.test.`));
      assert.ok(tests.length, `there is no test for ${runner}`);
      const options = { cwd: project, env, timeout: TIMEOUT_MS, killSignal: 'SIGKILL' } as const;
      await promisify(execFile)(process.execPath, [...command.split(' '), ...tests], options).catch((error) => {
        throw new Error(`${error.message}${error.stdout}`);
      });
    });
  }
}
