import assert from 'node:assert/strict';
import { readdir, readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium, expect, type Locator } from '@playwright/test';
import type * as Vite from 'vite';
import { ensureBrowser } from '../browser.ts';
import { run } from '../workspace.ts';

const OVERLAY = 'Valve devtools';
const ADDRESS = { host: '127.0.0.1', port: 0 };

/** Vite takes its mode from NODE_ENV, and sets that when it is missing. */
async function viteOf(project: string): Promise<typeof Vite> {
  delete process.env.NODE_ENV;
  return import(pathToFileURL(createRequire(join(project, 'package.json')).resolve('vite')).href);
}

/** Loads the page, waits for its retried request, lets `inspect` look at the overlay, and closes the server. */
async function visit(server: Vite.ViteDevServer | Vite.PreviewServer, inspect: (overlay: Locator) => Promise<void>) {
  try {
    const browser = await chromium.launch(ensureBrowser('chromium'));
    try {
      const page = await browser.newPage();
      const errors: Error[] = [];
      page.on('pageerror', (error) => errors.push(error));
      await page.goto(server.resolvedUrls!.local[0]!);
      await expect(page.locator('body > output')).toHaveText('Answered on the second try', { timeout: 30_000 });
      await inspect(page.getByRole('region', { name: OVERLAY }));
      assert.deepEqual(errors, []);
    } finally {
      await browser.close();
    }
  } finally {
    await server.close();
  }
}

export async function checkDevelopment(project: string): Promise<void> {
  const server = await (await viteOf(project)).createServer({ root: project, server: ADDRESS, logLevel: 'warn' });
  await visit(await server.listen(), (overlay) =>
    expect(overlay.getByRole('article', { name: 'shop' })).toBeVisible({ timeout: 30_000 }),
  );
}

export async function checkProduction(project: string): Promise<void> {
  const vite = await viteOf(project);
  await run(project, process.execPath, 'node_modules/vite/bin/vite.js', 'build');
  const assets = join(project, 'dist/assets');
  const code = (await Promise.all((await readdir(assets)).map((name) => readFile(join(assets, name))))).join();
  assert.ok(code.includes('/api/flaky'), 'the build lacks the page');
  for (const mark of [OVERLAY, 'attachShadow']) assert.ok(!code.includes(mark), `the build contains "${mark}"`);

  const server = await vite.preview({ root: project, preview: ADDRESS, logLevel: 'warn' });
  await visit(server, (overlay) => expect(overlay).toHaveCount(0));
}
