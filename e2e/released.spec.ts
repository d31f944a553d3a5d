import { exportReport, PAGE, replayAll } from '../apps/compat/released/stored/browser.ts';
import { readFixture } from '../apps/compat/released/stored/fixture.ts';
import { test as base, expect } from './support/test.ts';

const { storage, replayed } = readFixture('browser');

const test = base.extend({
  /** A page whose IndexedDB and localStorage are as the release left them. */
  async page({ browser, serve }, use) {
    const { url } = await serve({ entry: PAGE });
    const context = await browser.newContext({ storageState: { cookies: [], origins: [{ ...storage, origin: url }] } });
    const page = await context.newPage();
    await page.goto(url);
    await use(page);
    await context.close();
  },
});

/** The path and type of each value. An item of a list goes by its `type`, if it has one. */
function fieldsOf(value, path = '') {
  if (Array.isArray(value)) return value.flatMap((item) => fieldsOf(item, `${path}[${item?.type ?? ''}]`));
  if (Object(value) !== value) return [`${path}: ${typeof value}`];
  return Object.entries(value).flatMap(([key, item]) => fieldsOf(item, `${path}.${key}`));
}

test('an outbox that the release wrote is sent as the release would send it', async ({ page }) => {
  expect(replayed).toHaveLength(4);
  expect(await replayAll(page)).toEqual(replayed);
  await page.reload();
  expect(await replayAll(page)).toEqual([]);
});

test('a new write goes behind those that the release stored', async ({ page }) => {
  await page.evaluate(() => app.write('/later', { method: 'POST' }));
  const paths = (await replayAll(page)).map(({ url }) => new URL(url).pathname);
  expect(paths).toEqual(['/notes', '/files/1', '/notes/1', '/later', '/forms']);
});

test('the overlay opens as it was left in the release', async ({ page }) => {
  const { width, height } = JSON.parse(storage.localStorage[0].value);
  const button = (name) => page.getByRole('button', { name, exact: true });
  await page.evaluate(() => void app.mountDevtools());
  await expect(button('Theme: dark')).toBeVisible();
  await expect(button('Requests')).toHaveAttribute('aria-current', 'true');
  await expect(page.getByLabel('Record while closed')).toBeChecked();
  await expect(page.getByRole('separator')).toHaveAttribute('aria-valuenow', `${width}`);
  await button('Dock to the bottom').click();
  await expect(page.getByRole('separator')).toHaveAttribute('aria-valuenow', `${height}`);
});

test("a report has every field of the release's", async ({ page }) => {
  const released = readFixture('report');
  await page.evaluate(() => void app.mountDevtools());
  const report = await exportReport(page);
  expect(report).toMatchObject({ format: released.format, version: released.version });
  const fields = new Set(fieldsOf(report));
  expect(fieldsOf(released).filter((field) => !fields.has(field))).toEqual([]);
});
