import { execFile } from 'node:child_process';
import { cp, mkdtemp, readFile, rm, symlink, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { build } from 'esbuild';
import { expect, test } from './support/overlay.ts';
import { startProgram } from './support/program.ts';

const packages = fileURLToPath(new URL('../packages/', import.meta.url));
const node = (cwd, ...args) => promisify(execFile)(process.execPath, args, { cwd });
let project: string;
let installed: string;

// The built package, in a project outside the checkout. It is built once, for all of these tests.
test.describe.configure({ mode: 'default' });
test.beforeAll(async () => {
  test.slow();
  project = await mkdtemp(join(tmpdir(), 'valve-devtools-'));
  installed = join(project, 'node_modules/@valve-fetch/devtools');
  const tsdown = createRequire(import.meta.url).resolve('tsdown/run');
  await node(join(packages, 'devtools'), tsdown, '--out-dir', join(installed, 'dist'), '--no-dts');
  await cp(join(packages, 'devtools/package.json'), join(installed, 'package.json'));
  await symlink(join(packages, 'devtools/node_modules/preact'), join(project, 'node_modules/preact'), 'junction');
  await build({
    entryPoints: [join(packages, 'core/src/index.ts')],
    outfile: join(project, 'node_modules/@valve-fetch/core/index.js'),
    bundle: true,
    platform: 'node',
  });
});
test.afterAll(() => rm(project, { recursive: true, force: true }));

test('a production bundle has a no-op, unless it opts in', async () => {
  const sizeOf = async (name, conditions) => {
    const contents = `import { connectDevtools, mountDevtools } from '${name}'; mountDevtools({ open: true })(); connectDevtools()();`;
    const result = await build({ stdin: { contents, resolveDir: project }, conditions, bundle: true, write: false });
    return result.outputFiles[0].contents.length;
  };
  expect(await sizeOf('@valve-fetch/devtools', ['production'])).toBeLessThan(500);
  expect(await sizeOf('@valve-fetch/devtools', ['development'])).toBeGreaterThan(20_000);
  expect(await sizeOf('@valve-fetch/devtools/production', ['production'])).toBeGreaterThan(20_000);
});

for (const [file, load] of [
  ['main.mjs', 'import'],
  ['main.cjs', 'require'],
]) {
  test(`by ${load}, mounting with no DOM does nothing and the server works`, async ({ page, devtools }) => {
    const program = `(async () => {
      (await ${load}('@valve-fetch/devtools')).mountDevtools({ open: true })();
      (await ${load}('@valve-fetch/core')).createValve({ name: 'built' });
      console.log((await (await ${load}('@valve-fetch/devtools/server')).serveDevtools()).url);
      process.stdin.resume();
    })()`;
    await writeFile(join(project, file), program);
    const { url, stop } = await startProgram([join(project, file)]);
    await page
      .goto(url)
      .then(() => expect(devtools.card('built')).toBeVisible())
      .finally(stop);
  });
}

test('the script needs nothing else, and finds the valves of a page or a worker', async ({ page, visit, devtools }) => {
  const script = await readFile(join(installed, 'dist/valve-devtools.js'));
  const worker = `importScripts('/valve-devtools.js', '/app.js'); app.createValve({ name: 'jobs' });`;
  await visit({
    body: '<script src="/valve-devtools.js" data-open></script>',
    handle: ({ url }, response) =>
      response.writeHead(200, { 'content-type': 'text/javascript' }).end(url === '/worker.js' ? worker : script),
  });
  await page.evaluate(() => app.createValve({ name: 'db', maxSimultaneousRequests: 4 }).run(() => {}));
  await expect(devtools.figure('In flight')).toHaveText('0 / 4');
  await page.evaluate(() => void (window.worker = new Worker('/worker.js')));
  await expect(devtools.card('jobs in worker')).toBeVisible();
  await page.evaluate(() => ValveDevtools.unmount());
  await expect(devtools.panel).toHaveCount(0);
});
