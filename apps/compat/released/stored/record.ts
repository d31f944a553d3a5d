// Writes the fixtures by running an installed checkout of the release:
//   npx tsx --tsconfig <checkout>/tsconfig.json apps/compat/released/stored/record.ts
import { dirname, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { chromium } from '@playwright/test';
import type { CacheEntry } from '@valve-fetch/layers';
import { Redis } from 'ioredis';
import { findRedis, HOST, startRedis } from '../../../../packages/redis/test/support/redis-server.ts';
import { ensureBrowser } from '../../../../scripts/browser.ts';
import { exportReport, PAGE, replayAll } from './browser.ts';
import { readThrough, storeOver } from './cache.ts';
import { writeFixture } from './fixture.ts';
import type * as App from './page.ts';
import { dump, fleetMember } from './redis.ts';

declare const app: typeof App;

async function recordCache(): Promise<void> {
  const entries = new Map<string, CacheEntry>();
  let count = 0;
  const server: typeof fetch = async () =>
    new Response(new Uint8Array([0, 255, ++count]), {
      statusText: 'Fine',
      headers: { 'cache-control': 'max-age=3600', 'content-type': 'image/png', etag: `"${count}"` },
    });
  const { answers, results } = await readThrough(storeOver(entries), server, () => ({ found: ++count }));
  writeFixture('cache', { atMs: Date.now(), entries: [...entries], answers, results });
}

async function recordRedis(): Promise<void> {
  const server = await startRedis();
  const client = new Redis({ host: HOST, port: server.port });
  const limited: typeof fetch = async (url) =>
    `${url}`.endsWith('/search')
      ? new Response(null, { status: 429, headers: { 'retry-after': '600' } })
      : new Response();
  const rival = fleetMember(client, limited);
  const { rated, slotted, tripped, shut, reopened, api } = fleetMember(client, limited);

  await Promise.all([rated.run(() => {}), rated.run(() => {})]);
  // Two calls take the slots, and a third joins the line.
  for (const valve of [rival.slotted, rival.slotted, slotted]) {
    void valve.run(() => new Promise(() => {}));
    await sleep(100);
  }
  await tripped.run(() => Promise.reject(new Error('down'))).catch(() => {});
  await api('https://api.example.com/search');
  shut.open();
  reopened.open();
  await sleep(200);
  reopened.close();
  await sleep(200);
  writeFixture('redis', await dump(client));
  await server.stop();
}

async function recordBrowser(checkout: string): Promise<void> {
  // The checkout's own `startSite` bundles the checkout's packages.
  const { startSite } = await import(resolve(checkout, 'e2e/support/site.ts'));
  const site = await startSite({ entry: PAGE });
  const browser = await chromium.launch(ensureBrowser('chromium'));
  const page = await browser.newPage();
  await page.goto(site.url);

  await page.evaluate(() => void app.mountDevtools());
  for (const name of ['Open Valve devtools', 'Requests', 'Theme: system', 'Theme: ']) {
    await page.getByRole('button', { name }).first().click();
  }
  await page.getByLabel('Record while closed').check();
  await page.getByRole('separator').press('ArrowUp');
  await page.getByRole('button', { name: 'Dock to the side' }).click();
  await page.getByRole('separator').press('ArrowLeft');
  writeFixture('report', await exportReport(page));

  await page.evaluate(() => app.writeAsTwoUsers());
  const [stored] = (await page.context().storageState({ indexedDB: true })).origins;
  writeFixture('browser', { storage: { ...stored, origin: undefined }, replayed: await replayAll(page) });
  await browser.close();
  await site.close();
}

const tsconfig = process.env.TSX_TSCONFIG_PATH;
if (!tsconfig) throw new Error("Name the release's tsconfig.json with --tsconfig, or this would record today's code.");
if (!findRedis()) process.exit(1);
await recordCache();
await recordBrowser(dirname(tsconfig));
await recordRedis();
// The calls that hold Redis's slots never end.
process.exit();
