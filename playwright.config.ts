import { defineConfig } from '@playwright/test';
import { findBrowser } from './scripts/browser.ts';

// Each test starts its own servers on free ports, so several runs can share a machine: give each its own `--output`.
export default defineConfig({
  testDir: 'e2e',
  fullyParallel: true,
  workers: 3,
  forbidOnly: !!process.env.CI,
  timeout: 60_000,
  expect: { timeout: 15_000 },
  reporter: 'list',
  use: { screenshot: 'only-on-failure' },
  projects: [{ name: 'chromium', use: { browserName: 'chromium', launchOptions: findBrowser('chromium') ?? {} } }],
});
