import type { ServerResponse } from 'node:http';
import type { Locator, Page } from '@playwright/test';
import type { SiteOptions } from './site.ts';
import { test as base, expect } from './test.ts';

export { expect };

/** The parts of the panel, found as a user of a screen reader would find them. */
function devtoolsOf(page: Page) {
  const panel = page.getByRole('region', { name: 'Valve devtools' });
  const rows = panel.getByRole('list', { name: 'Requests' }).getByRole('listitem');
  return {
    panel,
    rows,
    launcher: page.getByRole('button', { name: 'Open Valve devtools' }),
    story: panel.getByRole('group', { name: 'Request story' }),
    click: (name: string) => panel.getByRole('button', { name, exact: true }).click(),
    card: (name?: string) => panel.getByRole('article', { name }),
    row: (path: string) => rows.filter({ has: page.getByTitle(`${path} on `) }),
    figure: (label: string): Locator =>
      panel.locator('.figure', { has: page.getByText(label, { exact: true }) }).locator('dd'),
  };
}

/** An API that a test scripts. It answers with `status`; while that is `hold`, requests wait for `release`. */
function createApi() {
  const held = new Set<ServerResponse>();
  const api = {
    status: 200 as number | 'hold',
    /** Answers to give first, each once. */
    script: [] as [status: number, headers?: Record<string, string>][],
    received: [] as string[],
    abandoned: [] as string[],
    release() {
      api.status = 200;
      for (const response of held) response.end();
      held.clear();
    },
  };
  const handle: SiteOptions['handle'] = (request, response) => {
    api.received.push(request.url!);
    response.setHeader('cache-control', 'no-store');
    response.on('close', () => response.writableEnded || api.abandoned.push(request.url!));
    const [status, headers] = api.script.shift() ?? [api.status];
    if (status === 'hold') held.add(response);
    else response.writeHead(status, headers).end();
  };
  return Object.assign(api, { handle });
}

interface Fixtures {
  api: ReturnType<typeof createApi>;
  devtools: ReturnType<typeof devtoolsOf>;
  /** Loads a page with `pages/overlay.ts` as `app`, and nothing mounted yet. */
  visit(options?: SiteOptions): Promise<void>;
  /** Visits, mounts the open overlay, and connects a client with these options. */
  start(options?: object): Promise<void>;
  /** Makes calls through that client, without waiting for them. */
  send(...paths: string[]): Promise<void>;
}

export const test = base.extend<Fixtures>({
  // oxlint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  api: ({}, use) => use(createApi()),
  devtools: ({ page }, use) => use(devtoolsOf(page)),
  async visit({ page, serve, api }, use) {
    const errors: Error[] = [];
    page.on('pageerror', (error) => errors.push(error));
    await use(async (options) => {
      const site = await serve({
        entry: new URL('../pages/overlay.ts', import.meta.url),
        handle: api.handle,
        ...options,
      });
      await page.goto(site.url);
    });
    expect(errors).toEqual([]);
  },
  start: ({ page, visit }, use) =>
    use(async (options) => {
      await visit();
      await page.evaluate((given) => {
        window.unmount = app.mountDevtools({ open: true });
        app.connect(given);
      }, options);
    }),
  send: ({ page }, use) => use((...paths) => page.evaluate((all) => all.forEach((path) => app.send(path)), paths)),
});
