// Runs the smoke suite in every runtime, or in those named: npm run test:runtimes -- [bun | workerd | …]…
import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { chromium, firefox } from '@playwright/test';
import { type BrowserName, ensureBrowser } from '../../../scripts/browser.ts';
import { buildCore } from '../../../scripts/build/built-core.ts';
import { bundle } from '../../../support/bundle.ts';
import { pinnedPackage } from '../pinned-package.ts';
import type { Result } from './check.ts';
import { startServer } from './server.ts';
import { runInWebKit } from './webkit.ts';
import { runInWorkerd } from './workerd.ts';

const here = fileURLToPath(new URL('.', import.meta.url));
const binaries = join(here, 'binaries');

const packageOf = (name: string): string => pinnedPackage(binaries, name);

const alias = await buildCore();
const scriptOf = (contents: string): Promise<string> =>
  bundle(contents, { from: import.meta.url, alias, target: 'es2022', minify: false });

/** The program has to exit by itself: a timer left running or an unhandled rejection fails it. */
async function runProgram(binary: string, ...args: string[]): Promise<Result[]> {
  const file = join(folder, 'smoke.mjs');
  writeFileSync(
    file,
    await scriptOf(`import { smoke } from './smoke.ts'; console.log(JSON.stringify(await smoke('${origin}')));`),
  );
  const env = { ...process.env, DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' };
  const { stdout } = await promisify(execFile)(binary, [...args, file], { cwd: folder, env, timeout: 120_000 });
  return JSON.parse(stdout);
}

/** Firefox reports these lines of its console as page errors, though the rejection that goes with each is caught. */
const BLOCKED_REQUEST_NOTICE = /^Cross-Origin Request Blocked|^None of the .* hashes in the integrity attribute/;

async function runInBrowser(name: BrowserName): Promise<Result[]> {
  const browser = await { chromium, firefox }[name].launch(ensureBrowser(name));
  try {
    const page = await browser.newPage();
    const uncaught: Result[] = [];
    page.on('pageerror', (error) => {
      if (!BLOCKED_REQUEST_NOTICE.test(`${error}`)) uncaught.push({ name: 'nothing is uncaught', error: `${error}` });
    });
    await page.goto(origin);
    const script = await scriptOf(`import { smoke } from './smoke.ts'; window.smoke = smoke;`);
    const results: Result[] = await page.evaluate(`(() => { ${script}; return window.smoke(location.origin); })()`);
    return [...results, ...uncaught];
  } finally {
    await browser.close();
  }
}

const RUNTIMES: Record<string, () => Promise<Result[]>> = {
  node20: () => runProgram(join(packageOf('node20'), 'bin/node')),
  node24: () => runProgram(join(packageOf('node24'), 'bin/node')),
  bun: () => runProgram(join(packageOf('bun'), 'bin/bun.exe')),
  deno: () => runProgram(join(packageOf('deno'), 'deno'), 'run', '--allow-net=127.0.0.1'),
  async workerd() {
    const binary = createRequire(import.meta.url)(packageOf('workerd')).default;
    return runInWorkerd(binary, folder, await scriptOf(`export { default } from './worker.ts';`), origin);
  },
  chromium: () => runInBrowser('chromium'),
  firefox: () => runInBrowser('firefox'),
  webkit: async () =>
    runInWebKit(folder, await scriptOf(`import { visits } from './page.ts'; window.visits = visits;`), origin),
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(RUNTIMES);
const unknown = names.find((name) => !Object.hasOwn(RUNTIMES, name));
if (unknown) throw new Error(`Unknown runtime "${unknown}": use ${Object.keys(RUNTIMES).join(', ')}.`);

const folder = mkdtempSync(join(tmpdir(), 'valve-fetch-runtimes-'));
const { origin, close } = await startServer();
let [passed, failed] = [0, 0];
for (const runtime of names) {
  let results: Result[];
  try {
    results = await RUNTIMES[runtime]!();
  } catch (error) {
    results = [{ name: 'runs to the end', error: `${error}` }];
  }
  const failures = results.filter(({ error }) => error);
  console.log(`${failures.length ? '✗' : '✓'} ${runtime}: ${results.length - failures.length} of ${results.length}`);
  for (const { name, error } of failures) console.log(`    ${name}\n      ${error}`);
  passed += results.length - failures.length;
  failed += failures.length;
}
close();
rmSync(folder, { recursive: true });
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed ? 1 : 0;
