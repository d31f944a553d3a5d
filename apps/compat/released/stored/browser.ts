import { readFile } from 'node:fs/promises';
import { expect, type Page } from '@playwright/test';
import type * as App from './page.ts';

declare const app: typeof App;

export const PAGE = new URL('page.ts', import.meta.url);

/** Replays each user's writes, and gives the requests that arrived. */
export function replayAll(page: Page): Promise<object[]> {
  return page.evaluate(async () => {
    app.world.online = true;
    for (const user of ['ann', 'bob']) {
      app.world.user = user;
      await app.box.replay();
    }
    return app.arrived;
  });
}

/** Makes some calls under the open overlay, and exports its report. */
export async function exportReport(page: Page): Promise<unknown> {
  await page.getByText('Waiting for requests').waitFor();
  await page.evaluate(() => app.makeHistory());
  await page.getByRole('list', { name: 'Requests' }).getByRole('listitem').nth(2).waitFor();
  // A valve's charts get their first sample after a second.
  await expect
    .poll(async () => (await download(page)).valves[0]?.samples.some(Boolean), { timeout: 15_000 })
    .toBe(true);
  return download(page);
}

async function download(page: Page): Promise<{ valves: { samples: unknown[] }[] }> {
  const button = page.getByRole('button', { name: 'Export a redacted report' });
  const [file] = await Promise.all([page.waitForEvent('download'), button.click()]);
  return JSON.parse(await readFile(await file.path(), 'utf8'));
}
