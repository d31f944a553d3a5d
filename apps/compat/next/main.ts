// Builds and starts ./site, a Next.js App Router app that uses valveFetch, against an API on loopback: npm run test:next
import assert from 'node:assert/strict';
import { execFile, spawn } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { bundle } from '../../../support/bundle.ts';
import { freePort, listen } from '../../../support/listen.ts';
import { pinnedPackage } from '../pinned-package.ts';

const site = fileURLToPath(new URL('site', import.meta.url));
const next = join(pinnedPackage(site, 'next'), 'dist/bin/next');
const closed = `http://127.0.0.1:${await freePort()}`;

const requests: Record<string, number> = {};
/** Answers with the number of requests that the path has had. */
const api = createServer(({ url = '' }, response) => {
  const count = (requests[url] = (requests[url] ?? 0) + 1);
  if (url === '/redirect') response.writeHead(303, { location: closed });
  else if (url === '/flaky' && count === 1) response.writeHead(503);
  response.end(`${count}`);
});
const apiOrigin = await listen(api);
const options = { cwd: site, env: { ...process.env, API: apiOrigin, NEXT_TELEMETRY_DISABLED: '1' } };
const port = await freePort();
const stopped = new AbortController();
after(() => {
  stopped.abort();
  api.close().closeAllConnections();
});

async function shownAt(path: string): Promise<string | undefined> {
  const html = await (await fetch(`http://127.0.0.1:${port}${path}`)).text();
  return /<output>(.*?)<\/output>/.exec(html)?.[1];
}

async function eventually(path: string, isRight: (shown: string | undefined) => boolean): Promise<void> {
  for (const endMs = Date.now() + 60_000; !isRight(await shownAt(path).catch(() => undefined)); await sleep(200)) {
    assert(Date.now() < endMs, `${path} never showed what was expected`);
  }
}

async function attemptsToPost(target: string): Promise<number> {
  return +(await (await fetch(`http://127.0.0.1:${port}/forward`, { method: 'POST', body: target })).text());
}

test('`next build` passes, and leaves pages with `no-store` for later', async () => {
  // Next keeps what it has fetched from one build to the next.
  rmSync(join(site, '.next'), { recursive: true, force: true });
  writeFileSync(join(site, 'valve-fetch.js'), await bundle(`export * from '@valve-fetch/core';`));
  await promisify(execFile)(process.execPath, [next, 'build'], { ...options, timeout: 600_000 });
  assert.deepEqual(requests, { '/kept': 1, '/revalidated': 1 });
});

test('`next start` serves what was built, and does not fetch it again', async () => {
  const args = [next, 'start', '-H', '127.0.0.1', '-p', `${port}`];
  const server = spawn(process.execPath, args, { ...options, stdio: ['ignore', 'ignore', 'inherit'] });
  stopped.signal.onabort = () => server.kill();
  await eventually('/kept', (shown) => shown === '1');
  assert.equal(requests['/kept'], 1);
});

test('`revalidate` fetches again when the time is up', () => eventually('/revalidated', (shown) => Number(shown) > 1));

test('`no-store` fetches for every render', async () => {
  assert.deepEqual([await shownAt('/live/1'), await shownAt('/live/1')], ['1', '2']);
});

test('a retry gets past the memoized 503', async () => assert.equal(await shownAt('/live/flaky'), '2'));

test('three equal GETs in one render send one request', async () => {
  assert.equal(await shownAt('/thrice/default'), '1,1,1');
});

test("with `deadlineS` they send three, as with any signal, and one inside React's `cache`", async () => {
  assert.equal(await shownAt('/thrice/timed'), '1,2,3');
  assert.equal(await shownAt('/thrice/cached'), '1,1,1');
});

// Node has had `getBuiltinModule` since 20.16.
test('a POST whose connection is refused is retried', { skip: !process.getBuiltinModule }, async () => {
  assert.equal(await attemptsToPost(closed), 3);
});

test('a POST that is refused after a redirect is not', async () => {
  assert.deepEqual([await attemptsToPost(`${apiOrigin}/redirect`), requests['/redirect']], [1, 1]);
});
