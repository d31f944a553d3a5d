import { test as base } from '@playwright/test';
import { type Site, type SiteOptions, startSite } from './site.ts';

export { expect } from '@playwright/test';

/**
 * Playwright's `test`, with a `serve` fixture whose sites close when the test ends.
 * @example
 * const site = await serve({ entry: new URL('pages/mine.ts', import.meta.url), handle });
 * await page.goto(site.url);
 * await page.evaluate(() => app.anyExportOfMine());
 */
export const test = base.extend<{ serve(options: SiteOptions): Promise<Site> }>({
  // oxlint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  async serve({}, use) {
    const sites: Site[] = [];
    await use(async (options) => {
      const site = await startSite(options);
      sites.push(site);
      return site;
    });
    await Promise.all(sites.map((site) => site.close()));
  },
});
